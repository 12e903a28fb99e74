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

    private sealed class Converter : JsonConverter<Metadata>
    {
        public override Metadata Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            new(Wire.Json(JsonElement.ParseValue(ref reader)));

        public override void Write(Utf8JsonWriter writer, Metadata value, JsonSerializerOptions options) =>
            JsonElement.Parse(value.Json).WriteTo(writer);
    }
}
