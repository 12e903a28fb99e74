using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record ApiKey(
    string Id, string Name, string Env, IReadOnlyList<string> Scopes, bool IsActive, DateTimeOffset? LastUsedAt,
    DateTimeOffset? RevokedAt, JsonObject Metadata, DateTimeOffset CreatedAt) : ApiObject
{
    public IReadOnlyList<string>? EntityIds { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
    public string? CreatedBy { get; init; }
}

public sealed record ApiKeyWithSecret(ApiKey ApiKey, string Key) : ApiObject;

public sealed record NewApiKey : PostRequest
{
    public required string Name { get; init; }
    public required string Env { get; init; }
    public required IReadOnlyList<string> Scopes { get; init; }
    public JsonObject? Metadata { get; init; }
    public IReadOnlyList<string>? EntityIds { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
}

public sealed class ApiKeysResource
{
    private readonly Transport _http;

    internal ApiKeysResource(Transport http) => _http = http;

    public Task<ApiKeyWithSecret> CreateAsync(NewApiKey request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<ApiKeyWithSecret>("api-keys/", null, request, cancellationToken);

    public IAsyncEnumerable<ApiKey> ListAsync(ListFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<ApiKey>("api-keys/", filter, cancellationToken);

    public Task<ApiKey> RevokeAsync(string apiKeyId, CancellationToken cancellationToken = default) =>
        _http.DeleteAsync<ApiKey>($"api-keys/{Wire.Id(apiKeyId)}/", "api_key", cancellationToken);
}
