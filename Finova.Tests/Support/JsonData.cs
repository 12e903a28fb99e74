using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Xunit.Sdk;

namespace Finova.Tests.Support;

/// <summary>A JSON value, read by dotted paths such as <c>data.0.alias</c>. A path that is absent fails the test.</summary>
public sealed class JsonData(JsonNode node)
{
    private static readonly JsonSerializerOptions Options = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public JsonNode Node => node;

    public IEnumerable<string> Names => node.AsObject().Select(member => member.Key);

    /// <summary>The value as text, or null for a JSON null.</summary>
    public string this[string path] => At(path).Node?.ToString();

    public static JsonData Parse(string text) => new(JsonNode.Parse(text));

    public static JsonData Of(object value) => new(value is JsonData json ? json.Node.DeepClone() : JsonSerializer.SerializeToNode(value));

    public JsonData At(string path) => new(path.Split('.').Aggregate(node, (parent, step) => parent switch
    {
        JsonObject members when members.TryGetPropertyValue(step, out var child) => child,
        JsonArray items when int.TryParse(step, out var index) && index < items.Count => items[index],
        _ => throw new XunitException($"There is no '{path}' in {this}"),
    }));

    public IReadOnlyList<JsonData> Items(string path = "data") => [.. At(path).Node.AsArray().Select(item => new JsonData(item))];

    public decimal Number(string path) => decimal.Parse(this[path], CultureInfo.InvariantCulture);

    public DateTimeOffset Time(string path) => DateTimeOffset.Parse(this[path], CultureInfo.InvariantCulture);

    /// <summary>A copy with these members added or replaced.</summary>
    public JsonData With(object changes)
    {
        var copy = Of(this);
        foreach (var (name, value) in Of(changes ?? new { }).Node.AsObject())
            copy.Node[name] = value?.DeepClone();
        return copy;
    }

    /// <summary>Asserts that each member of <paramref name="expected"/> is here, with the same JSON type and value.</summary>
    public JsonData Has(object expected)
    {
        foreach (var (name, value) in Of(expected).Node.AsObject())
            Assert.True(JsonNode.DeepEquals(value, At(name).Node), $"Expected '{name}' to be {new JsonData(value)} in {this}");
        return this;
    }

    public override string ToString() => node?.ToJsonString(Options) ?? "null";
}
