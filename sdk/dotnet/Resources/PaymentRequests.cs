using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record PaymentRequest(
    string Id, string Status, string? Reason, string? Error, NextAction? NextAction, string Channel, string Provider, decimal Amount,
    string Currency, string Alias, string AppId, string EntityId, string? Phone, string? Email, string? MobileProvider, string Reference,
    string? ProviderReference, string? PaymentId, string? WebhookUrl, string? ReturnUrl, DateTimeOffset ExpiresAt, string? ExternalId,
    string? InvoiceId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

/// <summary>Only the fields of its type are set.</summary>
public sealed record NextAction(
    string Type, string? Url = null, string? BankName = null, string? BankAccountNumber = null, string? Narration = null,
    IReadOnlyList<string>? Missing = null) : ApiObject;

/// <summary>Give <see cref="Alias"/> or <see cref="InvoiceId"/>, or the app, entity, amount and currency of a new bill.</summary>
public sealed record NewPaymentRequest : PostRequest
{
    public required string Channel { get; init; }
    public string? Provider { get; init; }
    public string? Alias { get; init; }
    public string? InvoiceId { get; init; }
    public string? AppId { get; init; }
    public string? EntityId { get; init; }
    public decimal? MerchantAmount { get; init; }
    public string? Currency { get; init; }
    public string? Name { get; init; }
    public string? Memo { get; init; }
    public string? Phone { get; init; }
    public string? Email { get; init; }
    public string? MobileProvider { get; init; }
    public string? WebhookUrl { get; init; }
    public string? ReturnUrl { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
    public string? ExternalId { get; init; }
    public JsonObject? Metadata { get; init; }
    public decimal? Amount { get; init; }
}

public sealed record PaymentRequestChanges : Changes
{
    public string? Phone { get; init; }
    public string? Email { get; init; }
    public string? MobileProvider { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record PaymentRequestFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Alias { get; init; }
    public string? Status { get; init; }
    public string? ExternalId { get; init; }
}

public sealed class PaymentRequestsResource
{
    private readonly Transport _http;

    internal PaymentRequestsResource(Transport http) => _http = http;

    public Task<PaymentRequest> CreateAsync(NewPaymentRequest request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<PaymentRequest>("payment-requests/", "payment_request", request, cancellationToken);

    public IAsyncEnumerable<PaymentRequest> ListAsync(PaymentRequestFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<PaymentRequest>("payment-requests/", filter, cancellationToken);

    public Task<PaymentRequest> GetAsync(string requestId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<PaymentRequest>($"payment-requests/{Wire.Id(requestId)}/", "payment_request", cancellationToken);

    public Task<PaymentRequest> UpdateAsync(
        string requestId, PaymentRequestChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<PaymentRequest>($"payment-requests/{Wire.Id(requestId)}/", "payment_request", changes, cancellationToken);

    public Task<PaymentRequest> CancelAsync(string requestId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<PaymentRequest>($"payment-requests/{Wire.Id(requestId)}/cancel/", "payment_request", request, cancellationToken);
}
