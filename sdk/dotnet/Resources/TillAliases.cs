using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record TillAlias(
    string Alias, string AppId, string EntityId, string Name, string Memo, decimal ExpectedTotal, string Currency, bool IsActive,
    decimal MerchantAmount, decimal Fee, decimal FeeWaived, decimal AmountPaid, decimal AmountDue, string Status, string Qr,
    DateTimeOffset? ExpiresAt, string? ExternalId, JsonObject Metadata, bool Livemode, DateTimeOffset CreatedAt) : ApiObject
{
    public decimal? AmountReturned { get; init; }

    public string? FeeBearer { get; init; }
    public string? Phone { get; init; }
    public DateOnly? DueOn { get; init; }
    public int DaysOverdue { get; init; }
    public string? CustomerId { get; init; }
}

public sealed record NewTillAlias : PostRequest
{
    public required string AppId { get; init; }
    public required string EntityId { get; init; }
    public required string Name { get; init; }
    public required string Memo { get; init; }
    public required decimal MerchantAmount { get; init; }
    public required string Currency { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
    public string? ExternalId { get; init; }
    public JsonObject? Metadata { get; init; }

    public string? FeeBearer { get; init; }
    public string? Phone { get; init; }
    public DateOnly? DueOn { get; init; }
    public string? CustomerId { get; init; }
}

public sealed record TillAliasFilter : ListFilter
{
    public string? AppId { get; init; }
    public string? EntityId { get; init; }
    public string? Status { get; init; }
    public string? ExternalId { get; init; }
}

public sealed record TillAliasChanges : Changes
{
    public decimal? MerchantAmount { get; init; }

    public string? Name { get; init; }

    public string? Memo { get; init; }

    public DateTimeOffset? ExpiresAt { get; init; }

    public JsonObject? Metadata { get; init; }

    public string? Reason { get; init; }
    public string? Phone { get; init; }
    public DateOnly? DueOn { get; init; }
    public string? CustomerId { get; init; }
}

public sealed class TillAliasesResource
{
    private readonly Transport _http;

    internal TillAliasesResource(Transport http) => _http = http;

    public Task<TillAlias> CreateAsync(NewTillAlias request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<TillAlias>("till-aliases/", "till_alias", request, cancellationToken);

    public IAsyncEnumerable<TillAlias> ListAsync(TillAliasFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<TillAlias>("till-aliases/", filter, cancellationToken);

    /// <summary>The whole list as a file: <c>csv</c>, which is the default, or <c>xlsx</c>.</summary>
    public Task<byte[]> ExportAsync(TillAliasFilter? filter = null, string? format = null, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync("till-aliases/export/", filter, format, cancellationToken);

    public Task<TillAlias> GetAsync(string alias, CancellationToken cancellationToken = default) =>
        _http.GetAsync<TillAlias>($"till-aliases/{Wire.Id(alias)}/", "till_alias", cancellationToken);

    public Task<TillAlias> DeactivateAsync(string alias, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<TillAlias>($"till-aliases/{Wire.Id(alias)}/deactivate/", "till_alias", request, cancellationToken);

    public Task<byte[]> GetQrPngAsync(string alias, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync($"till-aliases/{Wire.Id(alias)}/qr.png", null, cancellationToken);

    public Task<byte[]> GetQrSvgAsync(string alias, CancellationToken cancellationToken = default) =>
        _http.DownloadAsync($"till-aliases/{Wire.Id(alias)}/qr.svg", null, cancellationToken);

    public Task<TillAlias> UpdateAsync(string alias, TillAliasChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<TillAlias>($"till-aliases/{Wire.Id(alias)}/", "till_alias", changes, cancellationToken);

    public Task<TillAlias> ReactivateAsync(string alias, PostRequest? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<TillAlias>($"till-aliases/{Wire.Id(alias)}/reactivate/", "till_alias", request, cancellationToken);
}
