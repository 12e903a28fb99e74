using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Payment(
    string Id, string Transid, string Alias, string AppId, string EntityId, string Name, string Memo, decimal Amount,
    decimal MerchantAmount,
    decimal Fee, decimal Excess, decimal Refunded, decimal ChargedBack, string Currency, string? Exception, string? Channel,
    string? Phone, string? Reference, string? PaymentRequestId, string? InvoiceId, string? TransferId, bool IsManual, long WebhookId,
    string? ExternalId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject
{
    public bool IsReversed { get; init; }

    public DateOnly? PaidOn { get; init; }

    public string? SourcePaymentId { get; init; }

    public decimal Applied { get; init; }
}

public sealed record PaymentFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Alias { get; init; }
    public string? Transid { get; init; }
    public string? Phone { get; init; }
    public string? Exception { get; init; }
    public bool? HasExcess { get; init; }

    public bool? IncludeApplied { get; init; }
}

/// <summary>Give <see cref="Alias"/> or <see cref="InvoiceId"/>.</summary>
public sealed record NewManualPayment : PostRequest
{
    public string? Alias { get; init; }
    public string? InvoiceId { get; init; }
    public required decimal Amount { get; init; }
    public required string Method { get; init; }
    public string? Reference { get; init; }
    public JsonObject? Metadata { get; init; }

    public DateOnly? PaidOn { get; init; }
}

public sealed record NewTestPayment : PostRequest
{
    public required string Alias { get; init; }
    public decimal? Amount { get; init; }
    public string? Transid { get; init; }
    public string? Phone { get; init; }
}

public sealed record ExcessApplication : PostRequest
{
    public string? Alias { get; init; }

    public string? InvoiceId { get; init; }

    public decimal? Amount { get; init; }
}

public sealed record PaymentMove : PostRequest
{
    public string? Alias { get; init; }

    public string? InvoiceId { get; init; }

    public required string Reason { get; init; }
}

public sealed record Reversal : PostRequest
{
    public required string Reason { get; init; }
}

public sealed class PaymentsResource
{
    private readonly Transport _http;

    internal PaymentsResource(Transport http) => _http = http;

    public IAsyncEnumerable<Payment> ListAsync(PaymentFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Payment>("payments/", filter, cancellationToken);

    /// <summary>The whole list as a file: <c>csv</c>, which is the default, or <c>xlsx</c>.</summary>
    public Task<byte[]> ExportAsync(PaymentFilter? filter = null, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("payments/export/", filter, format, cancellationToken);

    public Task<Payment> GetAsync(string paymentId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Payment>($"payments/{Wire.Id(paymentId)}/", "payment", cancellationToken);

    public Task<Payment> AcceptExcessAsync(string paymentId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>($"payments/{Wire.Id(paymentId)}/accept-excess/", "payment", request, cancellationToken);

    public Task<Payment> CreateManualAsync(NewManualPayment request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>("payments/manual/", "payment", request, cancellationToken);

    public Task<Payment> ApplyExcessAsync(string paymentId, ExcessApplication request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>($"payments/{Wire.Id(paymentId)}/apply-excess/", "payment", request, cancellationToken);

    public Task<Payment> MoveAsync(string paymentId, PaymentMove request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>($"payments/{Wire.Id(paymentId)}/move/", "payment", request, cancellationToken);

    public Task<Payment> ReverseAsync(string paymentId, Reversal request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>($"payments/{Wire.Id(paymentId)}/reverse/", "payment", request, cancellationToken);
}

public sealed class TestPaymentsResource
{
    private readonly Transport _http;

    internal TestPaymentsResource(Transport http) => _http = http;

    public Task<Payment> CreateAsync(NewTestPayment request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Payment>("test/payments/", "payment", request, cancellationToken);
}
