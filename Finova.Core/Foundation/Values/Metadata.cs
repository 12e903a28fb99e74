using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Finova.Core.Foundation;

/// <summary>The merchant's own JSON object, which comes back in reads and webhooks.</summary>
[JsonConverter(typeof(Converter))]
public sealed record Metadata(string Json)
{
    public const int MaxBytes = 4096;
    public static readonly Metadata Empty = new("{}");

    public static Result<Metadata> From(JsonElement value) =>
        value.ValueKind != JsonValueKind.Object ? Refusal.BadValue("must be a JSON object")
        : Wire.Json(value) is var json
            && Math.Min(Encoding.UTF8.GetByteCount(json), Encoding.UTF8.GetByteCount(value.GetRawText())) <= MaxBytes
            ? new Metadata(json)
            : Refusal.BadValue("must be at most 4 KiB");

    public IEnumerable<string> Keys() => JsonElement.Parse(Json).EnumerateObject().Select(field => field.Name);

    /// <summary>A key's value as text. Failing an exact match, the key's case does not count.</summary>
    public string? TextOf(string key) => JsonElement.Parse(Json).EnumerateObject()
        .Where(field => field.Name.Equals(key, StringComparison.OrdinalIgnoreCase) && field.Value.ValueKind != JsonValueKind.Null)
        .OrderBy(field => field.Name != key).Select(field => field.Value.ToString()).FirstOrDefault();

    private sealed class Converter : JsonConverter<Metadata>
    {
        public override Metadata Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            new(Wire.Json(JsonElement.ParseValue(ref reader)));

        public override void Write(Utf8JsonWriter writer, Metadata value, JsonSerializerOptions options) =>
            JsonElement.Parse(value.Json).WriteTo(writer);
    }
}
