using System.Reflection;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Finova.Functions.Http;

/// <summary>A handler's parameter, parsed at the edge. A handler runs only if all of its arguments parsed.</summary>
public abstract class Argument
{
    public abstract Refusal? Refusal { get; }

    public static ValueTask<object?> RefuseBadAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next) =>
        context.Arguments.OfType<Argument>().Select(argument => argument.Refusal)
            .FirstOrDefault(refusal => refusal is not null) is { } first
            ? ValueTask.FromResult<object?>(new Refused(first))
            : next(context);
}

public abstract class Argument<T>(Result<T> result) : Argument
{
    public T Value => result.Value;

    public override Refusal? Refusal => result.Refusal;
}

/// <summary>Tells the OpenAPI document which <see cref="Request"/> a route reads.</summary>
public sealed record TakesRequest(Type Type, bool IsQuery)
{
    /// <summary>Fields of a query that this route passes over.</summary>
    public IReadOnlyCollection<string> Except { get; init; } = [];
}

public sealed class Body<T>(Result<T> result) : Argument<T>(result), IEndpointParameterMetadataProvider where T : Request
{
    public static async ValueTask<Body<T>?> BindAsync(HttpContext http) =>
        new((await Call.Of(http).ReadJsonAsync()).IsOk(out var json, out var refusal) ? RequestReader.Read<T>(json) : refusal);

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new TakesRequest(typeof(T), IsQuery: false));
}

/// <summary>The body of an action that takes no fields, so that any it is sent are refused.</summary>
public sealed class NoFields : Request;

public sealed class Query<T>(Result<T> result) : Argument<T>(result), IEndpointParameterMetadataProvider where T : Request
{
    public static ValueTask<Query<T>?> BindAsync(HttpContext http)
    {
        // A misspelt filter must not give everything. A route may read several queries, and an id implies what it belongs to.
        var query = http.Request.Query;
        string[] implied = http.Request.RouteValues.ContainsKey("id") ? ["app_id", "entity_id"]
            : string.IsNullOrEmpty(query["entity_id"]) ? [] : ["app_id"];
        var known = http.GetEndpoint()!.Metadata.GetOrderedMetadata<TakesRequest>().Where(taken => taken.IsQuery)
            .SelectMany(taken => Field.Of(taken.Type)).Select(field => field.Name).Concat(implied);
        return ValueTask.FromResult<Query<T>?>(new(
            RequestReader.Read<T>(name => query[name], query.Keys.Except(known), name => query[name].ToArray())));
    }

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new TakesRequest(typeof(T), IsQuery: true));
}

/// <summary>An id in the path. One that cannot be an id is simply not found.</summary>
public sealed class Id<T>(Result<T> result) : Argument<T>(result) where T : IText<T>
{
    public static bool TryParse(string text, out Id<T> id)
    {
        id = new(T.Parse(text).IsOk(out var value, out _) ? value : Refusal.NotFound("object"));
        return true;
    }
}
