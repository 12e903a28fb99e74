using System.Text.Json.Nodes;

namespace Finova.Payments;

public sealed record WebhookEndpoint(
    string Id, string AppId, string Url, IReadOnlyList<string> Events, string Status, DateTimeOffset? FailingSince, JsonObject Metadata,
    bool Livemode, DateTimeOffset CreatedAt) : ApiObject;

public sealed record WebhookEndpointWithSecret(WebhookEndpoint WebhookEndpoint, string WebhookSecret) : ApiObject;

public sealed record WebhookEventType(string Name, string Description) : ApiObject;

public sealed record NewWebhookEndpoint : PostRequest
{
    public required string AppId { get; init; }
    public required string Url { get; init; }
    public required IReadOnlyList<string> Events { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record WebhookEndpointChanges : Changes
{
    public string? Url { get; init; }
    public IReadOnlyList<string>? Events { get; init; }
    public string? Status { get; init; }
    public JsonObject? Metadata { get; init; }
}

public sealed record WebhookEndpointFilter : ListFilter
{
    public string? AppId { get; init; }
}

public sealed class WebhookEndpointsResource
{
    private readonly Transport _http;

    internal WebhookEndpointsResource(Transport http) => _http = http;

    public Task<WebhookEndpointWithSecret> CreateAsync(NewWebhookEndpoint request, CancellationToken cancellationToken = default) =>
        _http.PostAsync<WebhookEndpointWithSecret>("webhook-endpoints/", null, request, cancellationToken);

    public IAsyncEnumerable<WebhookEndpoint> ListAsync(
        WebhookEndpointFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<WebhookEndpoint>("webhook-endpoints/", filter, cancellationToken);

    public Task<WebhookEndpoint> GetAsync(string endpointId, CancellationToken cancellationToken = default) =>
        _http.GetAsync<WebhookEndpoint>($"webhook-endpoints/{Wire.Id(endpointId)}/", "webhook_endpoint", cancellationToken);

    public Task<WebhookEndpoint> UpdateAsync(
        string endpointId, WebhookEndpointChanges changes, CancellationToken cancellationToken = default) =>
        _http.PatchAsync<WebhookEndpoint>($"webhook-endpoints/{Wire.Id(endpointId)}/", "webhook_endpoint", changes, cancellationToken);

    public Task<WebhookEndpoint> DeleteAsync(string endpointId, CancellationToken cancellationToken = default) =>
        _http.DeleteAsync<WebhookEndpoint>($"webhook-endpoints/{Wire.Id(endpointId)}/", "webhook_endpoint", cancellationToken);

    public Task<WebhookEndpointWithSecret> RotateWebhookSecretAsync(
        string endpointId, SecretRotation? request = null, CancellationToken cancellationToken = default) =>
        _http.PostAsync<WebhookEndpointWithSecret>(
            $"webhook-endpoints/{Wire.Id(endpointId)}/rotate-webhook-secret/", null, request, cancellationToken);
}

public sealed class WebhookEventsResource
{
    private readonly Transport _http;

    internal WebhookEventsResource(Transport http) => _http = http;

    public IAsyncEnumerable<WebhookEventType> ListAsync(CancellationToken cancellationToken = default) =>
        _http.EachAsync<WebhookEventType>("webhook-events/", null, cancellationToken);
}
