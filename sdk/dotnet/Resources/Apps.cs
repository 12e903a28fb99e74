using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record App(
    string AppId, string Name, string CallbackUrl, string? TestCallbackUrl, bool IsLive, JsonObject Metadata,
    DateTimeOffset CreatedAt) : ApiObject
{
    public bool CallbackCorrections { get; init; }
    public bool SecretNeedsRotation { get; init; }
}

public sealed record AppWithSecret(App App, string WebhookSecret, string? TestWebhookSecret = null) : ApiObject;

public sealed record UpdatedApp(App App, string? TestWebhookSecret = null) : ApiObject;

public sealed record NewApp : PostRequest
{
    public required string AppId { get; init; }
    public required string Name { get; init; }
    public required string CallbackUrl { get; init; }
    public string? TestCallbackUrl { get; init; }

    public bool? CallbackCorrections { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record AppChanges : Changes
{
    public string? Name { get; init; }
    public string? CallbackUrl { get; init; }
    public string? TestCallbackUrl { get; init; }

    public bool? CallbackCorrections { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record SecretRotation : PostRequest
{
    public int? OverlapHours { get; init; }
}

public sealed class AppsResource
{
    private readonly Transport _http;

    internal AppsResource(Transport http) => _http = http;

    public Task<AppWithSecret> CreateAsync(NewApp request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<AppWithSecret>("apps/", null, request, cancellationToken);

    public IAsyncEnumerable<App> ListAsync(ListFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<App>("apps/", filter, cancellationToken);

    public Task<App> GetAsync(string appId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<App>($"apps/{Wire.Id(appId)}/", "app", cancellationToken);

    public Task<UpdatedApp> UpdateAsync(string appId, AppChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<UpdatedApp>($"apps/{Wire.Id(appId)}/", null, changes, cancellationToken);

    public Task<AppWithSecret> RotateWebhookSecretAsync(
        string appId, SecretRotation? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<AppWithSecret>($"apps/{Wire.Id(appId)}/rotate-webhook-secret/", null, request, cancellationToken);
}
