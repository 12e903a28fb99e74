using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record Entity(
    string EntityId, string AppId, string Name, string? LegalName, string? Tin, string? Address, string SettlementMethod, string? Msisdn,
    string? MobileProvider, string? BankName, string? BankAccountNumber, string? BankAccountName, string? BankBranch, string? BankSwift,
    string PayoutSchedule, decimal PayoutMinAmount, string PayoutCurrency, decimal FeePercent, decimal FeeFixed, decimal ReservePercent,
    int ReserveDays, string KycStatus, string? KycReason, JsonObject Metadata, DateTimeOffset CreatedAt) : ApiObject
{
    public string? FeeBearer { get; init; }
    public DateTimeOffset? CoolingOffUntil { get; init; }
}

public sealed record NewEntity : PostRequest
{
    public required string EntityId { get; init; }
    public required string Name { get; init; }
    public required string SettlementMethod { get; init; }
    public string? Msisdn { get; init; }
    public string? MobileProvider { get; init; }
    public string? BankName { get; init; }
    public string? BankAccountNumber { get; init; }
    public string? BankAccountName { get; init; }
    public string? BankBranch { get; init; }
    public string? BankSwift { get; init; }
    public string? LegalName { get; init; }
    public string? Tin { get; init; }
    public string? Address { get; init; }
    public string? PayoutSchedule { get; init; }
    public decimal? PayoutMinAmount { get; init; }
    public string? PayoutCurrency { get; init; }
    public decimal? FeePercent { get; init; }
    public decimal? FeeFixed { get; init; }

    public string? FeeBearer { get; init; }
    public decimal? ReservePercent { get; init; }
    public int? ReserveDays { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record EntityChanges : Changes
{
    public string? Name { get; init; }
    public string? SettlementMethod { get; init; }
    public string? Msisdn { get; init; }
    public string? MobileProvider { get; init; }
    public string? BankName { get; init; }
    public string? BankAccountNumber { get; init; }
    public string? BankAccountName { get; init; }
    public string? BankBranch { get; init; }
    public string? BankSwift { get; init; }
    public string? LegalName { get; init; }
    public string? Tin { get; init; }
    public string? Address { get; init; }
    public string? PayoutSchedule { get; init; }
    public decimal? PayoutMinAmount { get; init; }
    public string? PayoutCurrency { get; init; }
    public decimal? FeePercent { get; init; }
    public decimal? FeeFixed { get; init; }

    public string? FeeBearer { get; init; }
    public decimal? ReservePercent { get; init; }
    public int? ReserveDays { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed class EntitiesResource
{
    private readonly Transport _http;

    internal EntitiesResource(Transport http) => _http = http;

    public Task<Entity> CreateAsync(string appId, NewEntity request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<Entity>($"apps/{Wire.Id(appId)}/entities/", "entity", request, cancellationToken);

    public IAsyncEnumerable<Entity> ListAsync(string appId, ListFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<Entity>($"apps/{Wire.Id(appId)}/entities/", filter, cancellationToken);

    public Task<Entity> GetAsync(string appId, string entityId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<Entity>($"apps/{Wire.Id(appId)}/entities/{Wire.Id(entityId)}/", "entity", cancellationToken);

    public Task<Entity> UpdateAsync(string appId, string entityId, EntityChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<Entity>($"apps/{Wire.Id(appId)}/entities/{Wire.Id(entityId)}/", "entity", changes, cancellationToken);
}
