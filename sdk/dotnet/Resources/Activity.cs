using System.Text.Json.Nodes;

namespace Finova.Payments;

[System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The API calls it object.")]
public sealed record ActivityRecord(
    string Id, string Actor, string Action, string Object, string? EntityId, JsonObject Changes, string? RequestId,
    DateTimeOffset CreatedAt) : ApiObject;

public sealed record ActivityFilter : ListFilter
{
    public string? EntityId { get; init; }
    public string? Actor { get; init; }
}

public sealed class ActivityResource
{
    private readonly Transport _http;

    internal ActivityResource(Transport http) => _http = http;

    public IAsyncEnumerable<ActivityRecord> ListAsync(ActivityFilter? filter = null, CancellationToken cancellationToken = default) =>
        _http.EachAsync<ActivityRecord>("activity/", filter, cancellationToken);
}
