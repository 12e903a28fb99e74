using System.Text.Json;
using System.Text.Json.Serialization;

namespace Finova.Payments;

/// <summary>Anything that Finova gives. States are strings, so that a new one does not break an old client.</summary>
public abstract record ApiObject
{
    /// <summary>Fields that are newer than this package, or null.</summary>
    [JsonExtensionData]
    public IDictionary<string, JsonElement>? ExtraFields { get; set; }
}

/// <summary>What every POST takes.</summary>
public record PostRequest
{
    /// <summary>The default, a random key, covers the client's own retries. Pass yours to cover your own too.</summary>
    [JsonIgnore]
    public string? IdempotencyKey { get; init; }
}

/// <summary>What every update takes. A property that is null leaves its field as it is.</summary>
public abstract record Changes
{
    /// <summary>The fields to set to null, by the API's names or by <c>nameof</c>.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Clear { get; init; } = [];
}

/// <summary>What every list takes. The days are inclusive, in East Africa Time.</summary>
public record ListFilter
{
    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }
}
