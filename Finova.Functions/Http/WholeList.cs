using System.Reflection;
using Finova.Core.Foundation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Finova.Functions.Http;

/// <summary>A list's filters without its paging, for a route that gives every item.</summary>
public sealed class WholeList<T>(Result<T> result) : Argument<T>(result), IEndpointParameterMetadataProvider where T : PageQuery
{
    public static ValueTask<WholeList<T>?> BindAsync(HttpContext http) =>
        ValueTask.FromResult<WholeList<T>?>(new(WholeList.Read<T>(name => http.Request.Query[name])));

    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new TakesRequest(typeof(T), IsQuery: true) { Except = WholeList.Paging.Keys });
}

internal static class WholeList
{
    /// <summary>From the start, in the largest pages.</summary>
    public static readonly Dictionary<string, string?> Paging = new() { ["limit"] = "100", ["cursor"] = null };

    public static Result<T> Read<T>(Func<string, string?> valueOf) where T : PageQuery =>
        RequestReader.Read<T>(name => Paging.TryGetValue(name, out var settled) ? settled : valueOf(name));
}
