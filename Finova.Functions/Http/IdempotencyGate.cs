using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Http;

/// <summary>Gives <c>Idempotency-Key</c> its meaning on every POST that takes an API key.</summary>
public sealed class IdempotencyGate(RequestDelegate next, IdempotentRequests requests, SecretReplies secrets, ILogger<IdempotencyGate> log)
{
    public const string HeaderName = "Idempotency-Key";

    public async Task InvokeAsync(HttpContext http)
    {
        var key = http.Request.Headers[HeaderName].ToString();
        if (key == "" || !HttpMethods.IsPost(http.Request.Method) || http.GetEndpoint()?.Metadata.GetMetadata<Scope>() is null)
        {
            await next(http);
        }
        else if ((await RunAsync(http, key)).IsOk(out var reply, out var refusal))
        {
            if (reply.IsReplay) http.Response.Headers["Idempotent-Replayed"] = "true";
            await Replies.WriteJsonAsync(http, reply.Status, reply.Body);
        }
        else
        {
            await new Refused(refusal).ExecuteAsync(http);
        }
    }

    private static async Task<Result<string>> FingerprintAsync(HttpContext http)
    {
        var route = http.Request.Path.ToString().ToLowerInvariant();
        if (http.GetEndpoint()!.Metadata.GetMetadata<TakesFile>() is null)
            return (await Call.Of(http).ReadJsonAsync()).Map(body => Fingerprint.Of(route, body));
        var file = (await FileBody.BindAsync(http))!;
        var options = http.Request.Query.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal);
        return file.Refusal is { } refusal ? refusal : Fingerprint.Of(route, options, file.Value);
    }

    private async Task<Result<StoredReply>> RunAsync(HttpContext http, string key)
    {
        if (key.EnumerateRunes().Count() > IdempotentRequests.MaxKeyLength)
            return Refusal.BadField(HeaderName, $"must be at most {IdempotentRequests.MaxKeyLength} characters");
        var call = Call.Of(http);
        if (!(await FingerprintAsync(http)).IsOk(out var fingerprint, out var refusal)) return refusal;

        // A limited key must not be replayed what another key was shown.
        if (call.Realm.Reach is { } reach) fingerprint += $" {Base32.Hash(reach.ToString())}";
        var ran = await requests.RunAsync(call.Realm, key, fingerprint, operation =>
        {
            operation.By = call.Caller.Operation.By;
            call.Caller = call.Caller with { Operation = operation };
            return CaptureAsync(http);
        });
        var mayBeOld = ran.IsOk(out var reply, out _) && reply.IsSuccess && (reply.IsReplay || call.Caller.Operation.IsRetry);
        return mayBeOld && await secrets.WhyNotShownAsync(call.Caller, reply!.Body) is { } forbidden ? forbidden : ran;
    }

    private async Task<StoredReply> CaptureAsync(HttpContext http)
    {
        var real = http.Response.Body;
        using var captured = new MemoryStream();
        http.Response.Body = captured;
        try
        {
            await Failures.CatchAsync(http, next, log);
            return new StoredReply(http.Response.StatusCode, captured.ToArray());
        }
        finally
        {
            http.Response.Body = real;
        }
    }
}
