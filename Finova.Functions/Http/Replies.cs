using System.Reflection;
using System.Text.Json;
using Finova.Core.Foundation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace Finova.Functions.Http;

/// <summary>Turns a use case's result into a reply whose type tells the OpenAPI document what to expect.</summary>
public static class Replies
{
    public const string JsonType = "application/json; charset=utf-8";

    public static async Task<OkReply<T>> Ok<T>(this Task<Result<T>> result) => new(await result);

    public static async Task<OkReply<TView>> Ok<T, TView>(this Task<Result<T>> result, Func<T, TView> view) =>
        new((await result).Map(view));

    public static async Task<OkReply<Page<T>>> Ok<T>(this Task<Page<T>> page) => new(await page);

    public static async Task<CreatedReply<T>> Created<T>(this Task<Result<T>> result) => new(await result);

    public static async Task<CreatedReply<TView>> Created<T, TView>(this Task<Result<T>> result, Func<T, TView> view) =>
        new((await result).Map(view));

    internal static Task WriteAsync<T>(HttpContext http, int status, Result<T> result) =>
        result.IsOk(out var value, out var refusal) ? WriteAsync(http, status, value) : new Refused(refusal).ExecuteAsync(http);

    internal static Task WriteAsync<T>(HttpContext http, int status, T value) =>
        WriteJsonAsync(http, status, JsonSerializer.SerializeToUtf8Bytes(value, Wire.Options));

    internal static async Task WriteJsonAsync(HttpContext http, int status, byte[] json)
    {
        (http.Response.StatusCode, http.Response.ContentType, http.Response.ContentLength) = (status, JsonType, json.Length);
        await http.Response.Body.WriteAsync(json);
    }

    internal static void Describe<T>(EndpointBuilder endpoint, int status) =>
        endpoint.Metadata.Add(new ProducesResponseTypeMetadata(status, typeof(T), ["application/json"]));
}

public sealed class OkReply<T>(Result<T> result) : IResult, IEndpointMetadataProvider
{
    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) => Replies.Describe<T>(builder, 200);

    public Task ExecuteAsync(HttpContext httpContext) => Replies.WriteAsync(httpContext, 200, result);
}

public sealed class CreatedReply<T>(Result<T> result) : IResult, IEndpointMetadataProvider
{
    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) => Replies.Describe<T>(builder, 201);

    public Task ExecuteAsync(HttpContext httpContext) => Replies.WriteAsync(httpContext, 201, result);
}
