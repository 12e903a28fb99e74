using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Finova.Tests.Support;

/// <summary>One method of one path. <see cref="Scope"/> is null where no key is needed.</summary>
public sealed record ApiRoute(string Method, string Path, JsonNode Definition)
{
    private readonly Regex _pattern = new($"^{Regex.Replace(Regex.Escape(Path.TrimEnd('/')), @"\\\{\w+}", "[^/]+")}/?$");

    public string Scope => (string)Definition["x-scope"];

    public bool Matches(string method, string path) => method == Method && _pattern.IsMatch(path);

    public override string ToString() => $"{Method} {Path}";
}

/// <summary>The document that a runner serves: its route table, and the schemas that real traffic must satisfy.</summary>
public sealed class OpenApiDocument(JsonData document)
{
    private static readonly EvaluationOptions Evaluation = new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true };
    private static readonly ConcurrentDictionary<string, JsonSchema> Schemas = new();
    private readonly Lock _gate = new();

    public IReadOnlyList<ApiRoute> Operations { get; } =
    [
        .. from path in document.At("paths").Node.AsObject()
           from method in path.Value.AsObject()
           where method.Key is "get" or "post" or "put" or "patch" or "delete"
           orderby path.Key.Count(letter => letter == '{')
           select new ApiRoute(method.Key.ToUpperInvariant(), path.Key, method.Value),
    ];

    public void CheckResponse(string method, string path, Reply reply)
    {
        // JsonNode fills itself in on first use, so it is not safe to read from several threads.
        lock (_gate)
        {
            if (Operations.FirstOrDefault(operation => operation.Matches(method, path)) is not { } operation)
            {
                var isPublic = path.StartsWith("/v1/", StringComparison.Ordinal) || path.StartsWith("/webhooks/", StringComparison.Ordinal);
                Require(!isPublic || reply.Status >= 400, $"The OpenAPI document lacks this route: {reply}");
                return;
            }

            var responses = operation.Definition["responses"];
            var response = responses[$"{reply.Status}"] ?? responses[$"{reply.Status / 100}XX"]
                ?? (reply.Status >= 400 ? responses["default"] : null);
            Require(response is not null, $"{operation} does not document this status: {reply}");
            if (reply.Bytes.Length == 0 && Follow(response)["content"] is null)
                return;

            var content = Follow(response)["content"]?[reply.MediaType ?? ""];
            Require(content is not null, $"{operation} does not document {reply.MediaType}: {reply}");
            if (reply.MediaType == "application/json")
                Validate(content["schema"], reply.Text, reply.ToString());
        }
    }

    public void CheckRequest(ApiRoute operation, JsonData body)
    {
        lock (_gate)
            Validate(RequestSchema(operation.Definition), body.ToString(), $"{operation} {body}");
    }

    public void CheckWebhook(string name, JsonData body)
    {
        lock (_gate)
            Validate(RequestSchema(document.At("webhooks").Node[name]?["post"]), body.ToString(), $"The {name} webhook {body}");
    }

    public void Check(JsonNode schema, JsonData value, string what)
    {
        lock (_gate)
            Validate(schema, value.ToString(), what);
    }

    public bool TakesBody(ApiRoute operation)
    {
        lock (_gate)
            return operation.Definition["requestBody"] is not null;
    }

    private static JsonNode RequestSchema(JsonNode operation) => operation?["requestBody"]?["content"]?["application/json"]?["schema"];

    private JsonNode Follow(JsonNode node) => node["$ref"] is { } target ? document.At(((string)target)[2..].Replace('/', '.')).Node : node;

    private void Validate(JsonNode schema, string text, string what)
    {
        Require(schema is not null, $"The OpenAPI document has no schema for: {what}");
        using var instance = JsonDocument.Parse(text);
        var result = Schemas.GetOrAdd(schema.ToJsonString(), _ => Build(schema)).Evaluate(instance.RootElement, Evaluation);
        if (result.IsValid)
            return;

        var faults = result.Details.SelectMany(detail => detail.Errors?.Select(error => $"{detail.InstanceLocation}: {error.Value}") ?? []);
        Require(false, $"{what}\nbreaks its schema:\n{string.Join("\n", faults)}");
    }

    /// <summary>Makes a schema stand alone, with the document's components as its <c>$defs</c>.</summary>
    private JsonSchema Build(JsonNode schema)
    {
        var whole = schema.DeepClone();
        whole["$defs"] = document.At("components.schemas").Node.DeepClone();
        var options = new BuildOptions { Dialect = Dialect.Draft202012, SchemaRegistry = new SchemaRegistry() };
        return JsonSchema.FromText(whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/"), options);
    }

    /// <summary>Not an xunit assertion, which <see cref="Eventually"/> would retry until a better response came.</summary>
    private static void Require(bool condition, string message)
    {
        if (!condition)
            throw new InvalidDataException(message);
    }
}
