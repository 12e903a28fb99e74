using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Invoice(
    string Id, string Status, string? Number, string? Alias, string ShortUrl, string AppId, string EntityId, Contact Customer,
    string? CustomerId, string? SubscriptionId, IReadOnlyList<InvoiceItem> Items, bool PricesIncludeTax, IReadOnlyList<TaxGroup> Taxes,
    decimal Subtotal, decimal Tax, decimal Total, decimal? Fee, decimal? ExpectedTotal, decimal? AmountPaid, decimal? AmountDue,
    string Currency, DateOnly? DueOn,
    bool IsOverdue, string Language, string? Note, string? VoidReason, FiscalReceipt? FiscalReceipt, IReadOnlyList<InvoiceMessage> Messages,
    DateTimeOffset? SentAt, DateTimeOffset? PaidAt, string? ExternalId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt)
    : ApiObject
{
    public decimal Credited { get; init; }

    public decimal? AmountReturned { get; init; }

    public string? FeeBearer { get; init; }

    public DateOnly? PeriodStart { get; init; }

    public DateOnly? PeriodEnd { get; init; }
}

public sealed record Contact(string Name, string Phone, string? Email, string? Tin) : ApiObject;

public sealed record InvoiceItem(string Description, decimal Quantity, decimal UnitPrice, string TaxCode, decimal Amount) : ApiObject;

public sealed record TaxGroup(string TaxCode, decimal Rate, decimal Net, decimal Tax) : ApiObject;

public sealed record InvoiceMessage(
    string Kind, string Channel, string To, string Text, string Status, int AttemptCount, string? Error,
    DateTimeOffset CreatedAt) : ApiObject;

public sealed record CreditNote(
    string Id, string Number, string InvoiceId, decimal Amount, IReadOnlyList<TaxGroup> Taxes, string Currency, string Reason,
    bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record NewContact
{
    public required string Name { get; init; }
    public required string Phone { get; init; }
    public string? Email { get; init; }
    public string? Tin { get; init; }
}

public sealed record NewInvoiceItem
{
    public required string Description { get; init; }
    public required decimal Quantity { get; init; }
    public required decimal UnitPrice { get; init; }
    public required string TaxCode { get; init; }
}

/// <summary>What an invoice and a subscription both take. Give <see cref="Customer"/> or <see cref="CustomerId"/>.</summary>
public abstract record InvoiceContent : PostRequest
{
    public required string AppId { get; init; }
    public required string EntityId { get; init; }
    public required IReadOnlyList<NewInvoiceItem> Items { get; init; }
    public NewContact? Customer { get; init; }
    public string? CustomerId { get; init; }
    public bool? PricesIncludeTax { get; init; }
    public string? Language { get; init; }
    public string? Note { get; init; }
    public string? ExternalId { get; init; }
    public JsonObject? Metadata { get; init; }

    public string? FeeBearer { get; init; }
}

public sealed record NewInvoice : InvoiceContent
{
    public DateOnly? DueOn { get; init; }
}

public sealed record InvoiceChanges : Changes
{
    public IReadOnlyList<NewInvoiceItem>? Items { get; init; }
    public NewContact? Customer { get; init; }
    public string? CustomerId { get; init; }
    public bool? PricesIncludeTax { get; init; }
    public DateOnly? DueOn { get; init; }
    public string? Language { get; init; }
    public string? Note { get; init; }
    public JsonObject? Metadata { get; init; }

    public string? FeeBearer { get; init; }
}

public sealed record InvoiceSending : PostRequest
{
    public required string Channel { get; init; }
}

public sealed record InvoiceVoiding : PostRequest
{
    public required string Reason { get; init; }
}

public sealed record InvoiceFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Status { get; init; }
    public bool? IsOverdue { get; init; }
    public string? CustomerId { get; init; }
    public string? SubscriptionId { get; init; }
    public string? ExternalId { get; init; }
}

public sealed record InvoiceDeferral : PostRequest
{
    public required DateOnly DueOn { get; init; }

    public string? Reason { get; init; }
}

public sealed record NewCreditNote : PostRequest
{
    public decimal? Amount { get; init; }

    public string? TaxCode { get; init; }

    public required string Reason { get; init; }
}

public sealed class InvoicesResource
{
    private readonly Transport _http;

    internal InvoicesResource(Transport http) => _http = http;

    public Task<Invoice> CreateAsync(NewInvoice request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Invoice>("invoices/", "invoice", request, cancellationToken);

    public IAsyncEnumerable<Invoice> ListAsync(InvoiceFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Invoice>("invoices/", filter, cancellationToken);

    public Task<byte[]> ExportAsync(InvoiceFilter? filter = null, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("invoices/export/", filter, format, cancellationToken);

    public Task<Invoice> GetAsync(string invoiceId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Invoice>($"invoices/{Wire.Id(invoiceId)}/", "invoice", cancellationToken);

    public Task<Invoice> UpdateAsync(string invoiceId, InvoiceChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<Invoice>($"invoices/{Wire.Id(invoiceId)}/", "invoice", changes, cancellationToken);

    public Task<Invoice> SendAsync(string invoiceId, InvoiceSending request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Invoice>($"invoices/{Wire.Id(invoiceId)}/send/", "invoice", request, cancellationToken);

    public Task<Invoice> VoidAsync(string invoiceId, InvoiceVoiding request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Invoice>($"invoices/{Wire.Id(invoiceId)}/void/", "invoice", request, cancellationToken);

    public Task<Invoice> DeferAsync(string invoiceId, InvoiceDeferral request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Invoice>($"invoices/{Wire.Id(invoiceId)}/defer/", "invoice", request, cancellationToken);

    public Task<CreditNote> CreateCreditNoteAsync(string invoiceId, NewCreditNote request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<CreditNote>($"invoices/{Wire.Id(invoiceId)}/credit-notes/", "credit_note", request, cancellationToken);

    public IAsyncEnumerable<CreditNote> ListCreditNotesAsync(
        string invoiceId, ListFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<CreditNote>($"invoices/{Wire.Id(invoiceId)}/credit-notes/", filter, cancellationToken);
}
