using System.Diagnostics;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Http;

/// <summary>Gives every request an id and an audit record, and every failure the API's error format.</summary>
public sealed class RequestRecorder(RequestDelegate next, AuditLog audit, Hosting hosting, Clock clock, ILogger<RequestRecorder> log)
{
    private const int MaxPathLength = 300;

    public async Task InvokeAsync(HttpContext http)
    {
        var (call, at, startedAt) = (new Call(http, audit.NewRequestId()), clock.Now, Stopwatch.GetTimestamp());
        http.Features.Set(call);
        http.Response.Headers["X-Request-Id"] = call.RequestId;
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-cache, no-store";
        if (!hosting.IsLocal) http.Response.Headers.StrictTransportSecurity = "max-age=31536000";
        using var scope = log.BeginScope(new Dictionary<string, object> { ["RequestId"] = call.RequestId });

        await Failures.CatchAsync(http, next, log);
        if (!http.Response.HasStarted && call.RefusalCode is null && Unrouted(http) is { } refusal)
            await new Refused(refusal).ExecuteAsync(http);

        var record = new AuditRecord(
            call.RequestId, at, call.Actor, call.Account, call.Mode, http.Request.Method[..Math.Min(http.Request.Method.Length, 20)],
            SafePath(http),
            http.Response.StatusCode, call.RefusalCode, (int)Stopwatch.GetElapsedTime(startedAt).TotalMilliseconds);
        if (call.Account is null || HttpMethods.IsGet(http.Request.Method))
        {
            audit.WriteSoon(record);
            return;
        }
        try
        {
            await audit.WriteAsync(record);
        }
        catch (UnavailableException error)
        {
            log.LogError(error, "The audit record was not stored: {Record}", record);
        }
    }

    private static Refusal? Unrouted(HttpContext http) => http.Response.StatusCode switch
    {
        404 => new(RefusalKind.NotFound, "route_not_found", "There is no such route.", "The routes are listed in /openapi.json."),
        405 => new(RefusalKind.WrongMethod, "method_not_allowed", $"This route takes {http.Response.Headers.Allow}."),
        _ => null,
    };

    /// <summary>A caller may put a whole key where only its id belongs. And the code of a payer's page admits anyone.</summary>
    private static string SafePath(HttpContext http)
    {
        var parts = http.Request.Path.ToString().Split('/');
        if (parts is [_, var section, _, ..] && section.ToLowerInvariant() is "pay" or "account" or "checkout") parts[2] = "[secret]";
        var path = string.Join('/', parts.Select(part =>
            part.Contains("sk_test_") || part.Contains("sk_live_") || part.Contains(SigningSecret.Prefix) ? "[secret]" : part));
        return path[..Math.Min(path.Length, MaxPathLength)];
    }
}
