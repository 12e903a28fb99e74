namespace Finova.Payments;

public sealed record OtherItem(string Kind, decimal Amount) : ApiObject;

public sealed record Statement(
    string EntityId, decimal Opening, decimal Collected, decimal Fees, decimal Refunds, decimal Chargebacks, decimal Transfers,
    decimal PaidOut, decimal Other, decimal Closing, string Currency, IReadOnlyList<OtherItem> OtherItems, decimal OwnCash, DateOnly From,
    DateOnly To, bool Livemode) : ApiObject;

public sealed record StatementQuery
{
    public required string EntityId { get; init; }
    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }
    public string? Currency { get; init; }
}

public sealed class StatementsResource
{
    private readonly Transport _http;

    internal StatementsResource(Transport http) => _http = http;

    public Task<Statement> GetAsync(StatementQuery query, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Statement>("statements/" + Wire.Query(Wire.Fields(query)), "statement", cancellationToken);

    public Task<byte[]> ExportAsync(StatementQuery query, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("statements/export/", query, format, cancellationToken);
}
