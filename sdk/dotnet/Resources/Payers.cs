using System.Text.Json.Serialization;

namespace Finova.Payments;

public sealed record PayerAccount(
    string Id, string Alias, string Qr, string AppId, string EntityId, string CustomerId, decimal AmountDue, decimal Credit,
    string Currency, string Url, bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record PayerLine(
    string Kind, string Description, decimal Amount, decimal Balance, string Currency, string? Alias, string? InvoiceId,
    string? PaymentId, string? Transid, DateTimeOffset CreatedAt) : ApiObject;

public sealed record NewPayerAccount : PostRequest
{
    public required string AppId { get; init; }
    public required string EntityId { get; init; }
    public required string CustomerId { get; init; }
}

public sealed record PayerAccountFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? CustomerId { get; init; }
}

public sealed record Ageing(
    decimal NotDue, [property: JsonPropertyName("days_1_30")] decimal Days1To30,
    [property: JsonPropertyName("days_31_60")] decimal Days31To60,
    [property: JsonPropertyName("days_61_90")] decimal Days61To90, [property: JsonPropertyName("over_90")] decimal Over90) : ApiObject;

public sealed record ReceivableGroup(string? Key, decimal AmountDue, int BillCount) : ApiObject;

public sealed record ReceivablesReport(
    string EntityId, decimal AmountDue, int BillCount, string Currency, Ageing Ageing, IReadOnlyList<ReceivableGroup> Groups,
    bool Livemode) : ApiObject;

public sealed record ReceivablesQuery
{
    public required string EntityId { get; init; }
    public string? GroupBy { get; init; }
}

public sealed record Unreached(string Name, string Alias, string? Phone, string Reason, string? Detail) : ApiObject;

public sealed record Reminder(
    string? Id, string Status, string EntityId, int PhoneCount, int SentCount, decimal AmountDue, string Currency, int NotReachedCount,
    IReadOnlyList<Unreached> NotReached, bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record NewReminder : PostRequest
{
    public required string EntityId { get; init; }
    public bool? OverdueOnly { get; init; }
    public string? ImportId { get; init; }
    public string? GroupBy { get; init; }
    public string? Group { get; init; }
    public string? Language { get; init; }
    public bool? DryRun { get; init; }
}

public sealed class PayerAccountsResource
{
    private readonly Transport _http;

    internal PayerAccountsResource(Transport http) => _http = http;

    public Task<PayerAccount> CreateAsync(NewPayerAccount request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<PayerAccount>("payer-accounts/", "payer_account", request, cancellationToken);

    public IAsyncEnumerable<PayerAccount> ListAsync(PayerAccountFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<PayerAccount>("payer-accounts/", filter, cancellationToken);

    public Task<PayerAccount> GetAsync(string payerAccountId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<PayerAccount>($"payer-accounts/{Wire.Id(payerAccountId)}/", "payer_account", cancellationToken);

    public IAsyncEnumerable<PayerLine> ListStatementAsync(string payerAccountId, CancellationToken cancellationToken = default) =>
        _http.EachAsync<PayerLine>($"payer-accounts/{Wire.Id(payerAccountId)}/statement/", null, cancellationToken);
}

public sealed class ReceivablesResource
{
    private readonly Transport _http;

    internal ReceivablesResource(Transport http) => _http = http;

    public Task<ReceivablesReport> GetAsync(ReceivablesQuery query, CancellationToken cancellationToken = default) =>
        _http.GetAsync<ReceivablesReport>($"receivables/{Wire.Query(Wire.Fields(query))}", "receivables", cancellationToken);
}

public sealed class RemindersResource
{
    private readonly Transport _http;

    internal RemindersResource(Transport http) => _http = http;

    public Task<Reminder> CreateAsync(NewReminder request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Reminder>("reminders/", "reminder", request, cancellationToken);

    public Task<Reminder> GetAsync(string reminderId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Reminder>($"reminders/{Wire.Id(reminderId)}/", "reminder", cancellationToken);
}
