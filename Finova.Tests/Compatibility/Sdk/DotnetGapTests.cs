using System.Net;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Finova.Payments;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

public sealed class DotnetGapTests
{
    /// <summary>Every reply about an app has one schema, but an update never shows this secret.</summary>
    private const string NeverSent = "PATCH /v1/apps/1/ webhook_secret";

    private static readonly JsonNode Document = JsonNode.Parse(File.ReadAllText(Repository.PathOf("docs/openapi.json")));

    [Fact]
    public async Task The_client_has_every_operation_field_and_filter_of_the_OpenAPI_document()
    {
        var methods = await MethodsByRoute();

        var gaps = Document["paths"].AsObject().Where(path => path.Key.StartsWith("/v1/", StringComparison.Ordinal))
            .SelectMany(path => path.Value.AsObject(), (path, verb) =>
                (Route: $"{verb.Key.ToUpperInvariant()} {Regex.Replace(path.Key, "{[^}]+}", "1")}", Operation: verb.Value))
            .SelectMany(one => !methods.Contains(one.Route) ? [one.Route]
                : Gaps(one.Route, one.Operation, methods[one.Route].Select(call => call.Method.ReturnType.GenericTypeArguments[0]))
                    .Concat(NotTaken(one.Route, one.Operation, methods[one.Route])))
            .Where(gap => gap != NeverSent).ToList();

        Assert.True(gaps.Count == 0, string.Join('\n', gaps));
    }

    /// <summary>Calls every method with 1 for each id, to learn its route.</summary>
    private static async Task<ILookup<string, (MethodInfo Method, string Query)>> MethodsByRoute()
    {
        using var recorder = new Recorder();
        using var http = new HttpClient(recorder);
        var client = new FinovaClient("sk_test_unused", new("http://127.0.0.1"), new() { HttpClient = http });
        List<(string Route, MethodInfo Method, string Query)> calls = [];
        foreach (var resource in typeof(FinovaClient).GetProperties().Select(property => property.GetValue(client)))
        {
            foreach (var method in resource.GetType().GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
            {
                var call = method.Invoke(resource, [.. method.GetParameters().Select(parameter => Argument(parameter.ParameterType))]);
                await Assert.ThrowsAsync<ApiException>(() => call as Task ?? ((IAsyncEnumerable<object>)call).All());
                calls.Add((recorder.Route, method, recorder.Query));
            }
        }
        return calls.ToLookup(call => call.Route, call => (call.Method, call.Query));
    }

    private static object Argument(Type type) => type == typeof(string) ? "1" : type == typeof(long) ? 1L : null;

    /// <summary>The request's fields and filters for which no method has an argument or a property, and that none sets itself.</summary>
    private static IEnumerable<string> NotTaken(string route, JsonNode operation, IEnumerable<(MethodInfo Method, string Query)> calls)
    {
        var taken = calls.SelectMany(call => call.Method.GetParameters())
            .SelectMany(parameter => parameter.ParameterType.Assembly == typeof(FinovaClient).Assembly
                ? Fields(parameter.ParameterType)
                : new() { [JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.Name)] = parameter.ParameterType })
            .DistinctBy(field => field.Key).ToDictionary();
        var body = operation["requestBody"]?["content"]["application/json"]?["schema"] is { } schema ? Properties(schema) : [];
        var filters = (operation["parameters"]?.AsArray() ?? []).Where(one => $"{one["in"]}" == "query").Select(one => $"{one["name"]}");
        return body
            .SelectMany(field => taken.TryGetValue(field.Key, out var type) ? Lacking(field.Value, type, $"{field.Key}.") : [field.Key])
            .Concat(filters.Where(name => name is not ("limit" or "cursor") && !taken.ContainsKey(name)
                && !calls.Any(call => call.Query.Contains($"{name}="))))
            .Select(name => $"{route} takes {name}");
    }

    /// <summary>A route with two replies has a method for each.</summary>
    private static IEnumerable<string> Gaps(string route, JsonNode operation, IEnumerable<Type> types) =>
        operation["responses"].AsObject().Where(reply => reply.Key[0] == '2')
            .Select(reply => reply.Value["content"]["application/json"]?["schema"]).Where(schema => schema is not null)
            .SelectMany(schema => types.Select(type => Gaps(route, schema, type).ToList()).MinBy(gaps => gaps.Count));

    private static IEnumerable<string> Gaps(string route, JsonNode schema, Type type)
    {
        // A method gives the whole reply, or only the object or the page that comes first in it.
        var (name, first) = Properties(schema).First();
        var isWhole = Fields(type).GetValueOrDefault(name)?.IsSubclassOf(typeof(ApiObject)) == true;
        return Lacking(isWhole ? schema : first, type, $"{route} ");
    }

    private static IEnumerable<string> Lacking(JsonNode schema, Type type, string at) => Properties(schema).SelectMany(field =>
        Fields(type).TryGetValue(field.Key, out var inner) ? Lacking(field.Value, inner, $"{at}{field.Key}.") : [at + field.Key]);

    /// <summary>Looks through references, lists and nulls.</summary>
    private static JsonObject Properties(JsonNode schema) =>
        schema["$ref"] is { } target ? Properties(Document["components"]["schemas"][$"{target}".Split('/')[^1]])
        : (schema["items"] ?? schema["oneOf"]?.AsArray().FirstOrDefault(one => one["$ref"] is not null)) is { } inner ? Properties(inner)
        : schema["properties"]?.AsObject() ?? [];

    private static Dictionary<string, Type> Fields(Type type) => (type.GenericTypeArguments.LastOrDefault() ?? type).GetProperties()
        .ToDictionary(
            property => property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
                ?? JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name),
            property => property.PropertyType);

    private sealed class Recorder : HttpMessageHandler
    {
        public string Route { get; private set; }

        public string Query { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            (Route, Query) = ($"{request.Method} {request.RequestUri.AbsolutePath}", request.RequestUri.Query);
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.NotFound));
        }
    }
}
