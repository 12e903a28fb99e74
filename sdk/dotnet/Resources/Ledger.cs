using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Balance(
    string EntityId, decimal Available, decimal Reserved, decimal InTransit, decimal Excess, decimal Transferring, decimal PaidOut,
    string Currency, bool Livemode) : ApiObject;

/// <summary>All of an account's entities together, in one currency.</summary>
public sealed record CurrencyBalance(
    string Currency, decimal Available, decimal Reserved, decimal InTransit, decimal Excess, decimal Transferring, decimal PaidOut,
    bool Livemode) : ApiObject;

public sealed record Posting(string Account, decimal Amount, string Currency) : ApiObject;

public sealed record LedgerEntry(
    long Sequence, string Kind, string Reference, string Description, decimal Amount, decimal Balance, string Currency,
    IReadOnlyList<Posting> Postings, bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record ReserveHold(decimal Amount, DateOnly ReleaseOn) : ApiObject;

public sealed record Reserve(
    string EntityId, decimal Balance, string Currency, IReadOnlyList<ReserveHold> Holds, bool Livemode) : ApiObject;

public sealed record Chargeback(
    string Id, string EntityId, decimal Amount, decimal FromReserve, decimal FromAvailable, string Currency, string Reason,
    string? Transid, string? PaymentId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject
{
    public decimal FromExcess { get; init; }

    public bool IsReversed { get; init; }
}

public sealed record LedgerFilter : ListFilter
{
    public required string EntityId { get; init; }
}

public sealed record LedgerExport : ListFilter
{
    public required string EntityId { get; init; }
    public string? Format { get; init; }
}

public sealed record NewChargeback : PostRequest
{
    public required string EntityId { get; init; }
    public required decimal Amount { get; init; }
    public required string Reason { get; init; }
    public string? Transid { get; init; }
    public JsonObject? Metadata { get; init; }

    public bool? Reopen { get; init; }
}

public sealed record ChargebackFilter : ListFilter
{
    public string? EntityId { get; init; }
}

public sealed class AccountsResource
{
    private readonly Transport _http;

    internal AccountsResource(Transport http) => _http = http;

    public IAsyncEnumerable<CurrencyBalance> ListAsync(CancellationToken cancellationToken = default) =>
        _http.EachAsync<CurrencyBalance>("accounts/", null, cancellationToken);

    public Task<CurrencyBalance> GetAsync(string currency, CancellationToken cancellationToken = default) =>
        _http.GetAsync<CurrencyBalance>($"accounts/{Wire.Id(currency)}/", "account", cancellationToken);
}

public sealed class BalancesResource
{
    private readonly Transport _http;

    internal BalancesResource(Transport http) => _http = http;

    public Task<Balance> GetAsync(string entityId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Balance>($"balances/?entity_id={Wire.Id(entityId)}", "balance", cancellationToken);
}

public sealed class LedgerResource
{
    private readonly Transport _http;

    internal LedgerResource(Transport http) => _http = http;

    public IAsyncEnumerable<LedgerEntry> ListAsync(LedgerFilter filter, CancellationToken cancellationToken = default) =>
        _http.EachAsync<LedgerEntry>("ledger/", filter, cancellationToken);

    public Task<byte[]> ExportAsync(LedgerExport filter, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("ledger/export/", filter, cancellationToken);
}

public sealed class ReservesResource
{
    private readonly Transport _http;

    internal ReservesResource(Transport http) => _http = http;

    public Task<Reserve> GetBalanceAsync(string entityId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Reserve>($"reserves/balance/?entity_id={Wire.Id(entityId)}", "reserve", cancellationToken);

    public Task<Chargeback> CreateChargebackAsync(NewChargeback request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Chargeback>("reserves/chargeback/", "chargeback", request, cancellationToken);

    public IAsyncEnumerable<Chargeback> ListChargebacksAsync(
        ChargebackFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Chargeback>("chargebacks/", filter, cancellationToken);
}
