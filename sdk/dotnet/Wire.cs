using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Finova.Payments;

/// <summary>Between .NET's types and the API's JSON.</summary>
internal static class Wire
{
    public static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        // An amount that is missing must not read as zero.
        RespectRequiredConstructorParameters = true,
        Converters = { new DecimalText() },
    };

    /// <summary>An id as one step of a path, so that no id can lead to another route.</summary>
    public static string Id(string id) =>
        id is null or "" or "." or ".." ? throw new ArgumentException($"'{id}' is not an id.", nameof(id)) : Uri.EscapeDataString(id);

    public static string Id(long id) => id.ToString(CultureInfo.InvariantCulture);

    public static JsonObject Fields(object? request)
    {
        var fields = request is null ? [] : JsonSerializer.SerializeToNode(request, request.GetType(), Json)!.AsObject();
        foreach (var name in (request as Changes)?.Clear ?? [])
            fields[JsonNamingPolicy.SnakeCaseLower.ConvertName(name)] = null;
        return fields;
    }

    public static string Query(JsonObject fields) =>
        "?" + string.Join('&', fields.SelectMany(
            field => field.Value is JsonArray repeated ? repeated.AsEnumerable() : [field.Value],
            (field, value) => $"{field.Key}={Uri.EscapeDataString($"{value}")}"));

    public static JsonObject? ObjectIn(byte[] body)
    {
        try
        {
            return JsonNode.Parse(body) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed class DecimalText : JsonConverter<decimal>
    {
        public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Number
                ? reader.GetDecimal()
                : decimal.Parse(reader.GetString()!, CultureInfo.InvariantCulture);

        // Arithmetic leaves trailing zeros, which are not decimals that the amount really has.
        public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString("0.############################", CultureInfo.InvariantCulture));
    }
}
