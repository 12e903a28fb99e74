using System.Net;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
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
    public async Task The_client_has_every_operation_and_reply_field_of_the_OpenAPI_document()
    {
        var replies = await RepliesByRoute();

        var gaps = Document["paths"].AsObject().Where(path => path.Key.StartsWith("/v1/", StringComparison.Ordinal))
            .SelectMany(path => path.Value.AsObject(), (path, verb) =>
                (Route: $"{verb.Key.ToUpperInvariant()} {Regex.Replace(path.Key, "{[^}]+}", "1")}", Operation: verb.Value))
            .SelectMany(one => replies.Contains(one.Route) ? Gaps(one.Route, one.Operation, replies[one.Route]) : [one.Route])
            .Where(gap => gap != NeverSent).ToList();

        Assert.True(gaps.Count == 0, string.Join('\n', gaps));
    }

    /// <summary>Calls every method with 1 for each id, to learn its route.</summary>
    private static async Task<ILookup<string, Type>> RepliesByRoute()
    {
        using var recorder = new Recorder();
        using var http = new HttpClient(recorder);
        var client = new FinovaClient("sk_test_unused", new("http://127.0.0.1"), new() { HttpClient = http });
        List<(string Route, Type Type)> replies = [];
        foreach (var resource in typeof(FinovaClient).GetProperties().Select(property => property.GetValue(client)))
        {
            foreach (var method in resource.GetType().GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
            {
                var call = method.Invoke(resource, [.. method.GetParameters().Select(parameter => Argument(parameter.ParameterType))]);
                await Assert.ThrowsAsync<ApiException>(() => call as Task ?? ((IAsyncEnumerable<object>)call).All());
                replies.Add((recorder.Route, method.ReturnType.GenericTypeArguments[0]));
            }
        }
        return replies.ToLookup(reply => reply.Route, reply => reply.Type);
    }

    private static object Argument(Type type) => type == typeof(string) ? "1" : type == typeof(long) ? 1L : null;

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
        .ToDictionary(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), property => property.PropertyType);

    private sealed class Recorder : HttpMessageHandler
    {
        public string Route { get; private set; }

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            Route = $"{request.Method} {request.RequestUri.AbsolutePath}";
            return Task.FromResult(new HttpResponseMessage(HttpStatusCode.NotFound));
        }
    }
}
