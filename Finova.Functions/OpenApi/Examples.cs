using System.Text.Json;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Functions.OpenApi;

/// <summary>Gives every body and required parameter an example, built from its schema and the values in <c>samples.jsonc</c>.</summary>
internal sealed class Examples(JsonNode document)
{
    private const int MaxDepth = 12;
    private readonly JsonNode _samples = ReadSamples();

    /// <summary>Where a value is wanted: in which operation, and which field of which schema.</summary>
    private readonly record struct Place(string Operation, string Schema, string Field, int Depth = 0);

    public void AddAll()
    {
        var items = document["paths"]!.AsObject().Concat(document["webhooks"]!.AsObject());
        foreach (var operation in items.SelectMany(item => item.Value!.AsObject()).Select(method => method.Value!))
        {
            var place = new Place((string)operation["operationId"]!, Schema: "", Field: "");
            var replies = operation["responses"]!.AsObject().Select(response => response.Value).ToList();
            foreach (var body in replies.Prepend(operation["requestBody"]))
            {
                foreach (var (mediaType, content) in body?["content"]?.AsObject() ?? [])
                    content!["example"] ??= Build(content["schema"]!, place with { Field = mediaType });
            }

            // The id in a path is that of the object in the operation's tag.
            var subject = place with { Schema = (string?)operation["tags"]?[0] ?? "" };
            foreach (var parameter in operation["parameters"]?.AsArray().Where(each => (bool?)each!["required"] == true) ?? [])
                parameter!["example"] = Build(parameter["schema"]!, subject with { Field = (string)parameter["name"]! });
        }
    }

    /// <summary>Null where there is no sample. If the schema forbids that, the test of the examples names the field.</summary>
    private JsonNode? Build(JsonNode schema, Place place)
    {
        if (TryFind(schema, place, out var sample)) return sample?.DeepClone();
        if (place.Depth > MaxDepth) return null;
        var inner = place with { Depth = place.Depth + 1 };
        if ((string?)schema["$ref"] is { } target)
        {
            var name = target.Split('/')[^1];
            return Build(document["components"]!["schemas"]![name]!, inner with { Schema = name, Field = "" });
        }
        if (schema["oneOf"] is JsonArray choices) return Build(choices.First(choice => !IsNullable(choice!))!, inner);
        if (schema["properties"] is JsonObject fields) return BuildObject(fields, schema["required"]?.AsArray() ?? [], inner);
        if (IsNullable(schema)) return null;
        if (schema["items"] is { } item) return new JsonArray(Build(item, inner));
        return (schema["enum"]?[0] ?? _samples["formats"]![(string?)schema["format"] ?? ""])?.DeepClone();
    }

    private JsonObject BuildObject(JsonObject fields, JsonArray required, Place place)
    {
        var example = new JsonObject();
        foreach (var (name, schema) in fields)
        {
            var value = Build(schema!, place with { Field = name });
            if (value is not null || required.Any(field => (string?)field == name)) example[name] = value;
        }
        return example;
    }

    private bool TryFind(JsonNode schema, Place place, out JsonNode? sample)
    {
        var operation = _samples["operations"]![place.Operation];
        (JsonNode? Table, string Key)[] sources =
        [
            (operation, $"{place.Schema}.{place.Field}"), (operation, place.Field),
            (_samples["schemas"]![place.Schema], place.Field), (_samples["fields"], place.Field),
        ];
        foreach (var (table, key) in sources)
        {
            if (table is JsonObject values && values.TryGetPropertyValue(key, out sample) && Fits(schema, sample)) return true;
        }
        sample = null;
        return false;
    }

    /// <summary>A field such as <c>status</c> has other choices in each schema. A sample applies where it is one of them.</summary>
    private static bool Fits(JsonNode schema, JsonNode? sample) =>
        sample is null || schema["enum"] is not JsonArray choices || choices.Any(choice => JsonNode.DeepEquals(choice, sample));

    private static bool IsNullable(JsonNode schema) =>
        schema["type"] is JsonArray types ? types.Any(type => (string?)type == "null") : (string?)schema["type"] == "null";

    /// <summary>An event's example shows its own name, and its object in the state that the name gives.</summary>
    public Examples With(IEnumerable<EventType> events)
    {
        foreach (var type in events)
        {
            var state = type.Name.Split('.')[^1];
            var values = _samples["states"]![state]?.DeepClone() ?? new JsonObject();
            (values["event"], values["status"], values["kyc_status"]) = (type.Name, state, state);
            var id = EventWebhooks.OperationIdOf(type);
            foreach (var (field, own) in _samples["operations"]![id]?.AsObject() ?? []) values[field] = own?.DeepClone();
            _samples["operations"]![id] = values;
        }
        return this;
    }

    private static JsonNode ReadSamples()
    {
        using var stream = typeof(Examples).Assembly.GetManifestResourceStream("samples.jsonc")!;
        return JsonNode.Parse(stream, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;
    }
}
