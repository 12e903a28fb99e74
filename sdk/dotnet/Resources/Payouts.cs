using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Destination(
    string SettlementMethod, string? Msisdn = null, string? MobileProvider = null, string? BankName = null,
    string? BankAccountNumber = null, string? BankAccountName = null, string? BankBranch = null, string? BankSwift = null) : ApiObject;

public sealed record PayoutAttempt(
    string Reference, string Status, int Sends, Destination? Destination, string? ProviderReference, string? Reason,
    DateTimeOffset? SentAt) : ApiObject;

public sealed record Settlement(
    string Id, string AppId, string EntityId, string Status, string? Error, decimal Amount, string Currency, decimal BroughtForward,
    decimal CarriedForward, decimal ReserveHeld, decimal ReserveReleased, string Reference, string? WaitingFor, bool IsFrozen,
    IReadOnlyList<PayoutAttempt> Attempts, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record Refund(
    string Id, string PaymentId, string AppId, string EntityId, string Status, string? Error, decimal Amount, decimal FromExcess,
    string Currency,
    string Reason, string Reference, string? WaitingFor, bool IsFrozen, IReadOnlyList<PayoutAttempt> Attempts, JsonObject Metadata,
    bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record PayoutFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Status { get; init; }
}

public sealed record NewSettlement : PostRequest
{
    public required string EntityId { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record NewRefund : PostRequest
{
    public required string PaymentId { get; init; }
    public required string Reason { get; init; }
    public decimal? Amount { get; init; }
    public JsonObject? Metadata { get; init; }

    public bool? Reopen { get; init; }
}

public sealed class SettlementsResource
{
    private readonly Transport _http;

    internal SettlementsResource(Transport http) => _http = http;

    public Task<Settlement> CreateAsync(NewSettlement request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Settlement>("settlements/", "settlement", request, cancellationToken);

    public IAsyncEnumerable<Settlement> ListAsync(PayoutFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Settlement>("settlements/", filter, cancellationToken);

    public Task<Settlement> GetAsync(string settlementId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Settlement>($"settlements/{Wire.Id(settlementId)}/", "settlement", cancellationToken);

    public IAsyncEnumerable<LedgerEntry> ListLinesAsync(
        string settlementId, ListFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<LedgerEntry>($"settlements/{Wire.Id(settlementId)}/lines/", filter, cancellationToken);

    public Task<byte[]> ExportAsync(PayoutFilter? filter = null, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("settlements/export/", filter, format, cancellationToken);

    /// <summary>With rows for what was brought and carried forward, so that the amounts sum to the payout.</summary>
    public Task<byte[]> ExportLinesWithTotalsAsync(string settlementId, string format = "csv",
        CancellationToken cancellationToken = default) =>
        _http.DownloadAsync(
            $"settlements/{Wire.Id(settlementId)}/lines/export/?totals=true&format={Wire.Id(format)}", null, cancellationToken);

    public Task<byte[]> ExportLinesAsync(
        string settlementId, ListFilter? filter = null, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync($"settlements/{Wire.Id(settlementId)}/lines/export/", filter, format, cancellationToken);

    public Task<Settlement> RetrySubmissionAsync(
        string settlementId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Settlement>($"settlements/{Wire.Id(settlementId)}/retry-submission/", "settlement", request, cancellationToken);

    public Task<Settlement> CancelAsync(string settlementId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Settlement>($"settlements/{Wire.Id(settlementId)}/cancel/", "settlement", request, cancellationToken);
}

public sealed class RefundsResource
{
    private readonly Transport _http;

    internal RefundsResource(Transport http) => _http = http;

    public Task<Refund> CreateAsync(NewRefund request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Refund>("refunds/", "refund", request, cancellationToken);

    public IAsyncEnumerable<Refund> ListAsync(PayoutFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Refund>("refunds/", filter, cancellationToken);

    public Task<Refund> GetAsync(string refundId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Refund>($"refunds/{Wire.Id(refundId)}/", "refund", cancellationToken);

    public Task<Refund> RetrySubmissionAsync(string refundId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Refund>($"refunds/{Wire.Id(refundId)}/retry-submission/", "refund", request, cancellationToken);

    public Task<Refund> CancelAsync(string refundId, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Refund>($"refunds/{Wire.Id(refundId)}/cancel/", "refund", request, cancellationToken);
}
