using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Http;

/// <summary>Lets a request through to a route that requires a scope only with a key that holds it.</summary>
public sealed class KeyGate(RequestDelegate next, KeyAuthenticator keys, KeyRateLimit rateLimit, Entropy entropy)
{
    public async Task InvokeAsync(HttpContext http)
    {
        if (http.GetEndpoint()?.Metadata.GetMetadata<Scope>() is { } scope && await AdmitAsync(http, scope) is { } refusal)
            await new Refused(refusal).ExecuteAsync(http);
        else
            await next(http);
    }

    private async Task<Refusal?> AdmitAsync(HttpContext http, Scope scope)
    {
        var call = Call.Of(http);
        if (!KeyText.Parse(call.BearerToken ?? "").IsOk(out var text, out var refusal)) return refusal;
        if (!(await keys.AuthenticateAsync(text)).IsOk(out var key, out refusal)) return refusal;
        call.Actor = key.Id;
        if (!rateLimit.Admits(key.Id))
        {
            // Without an account, its audit record is batched: a flood must not cost a write for each refusal.
            http.Response.Headers.RetryAfter = "1";
            return new Refusal(
                RefusalKind.TooMany, "rate_limited", "This key has made too many requests in one second. Wait, and send it again.");
        }
        var realm = new Realm(text.Account, key.Mode) { Reach = Reach.Of(key.EntityIds) };
        call.Caller = new Caller(realm, key.Scopes, Operation.Once(entropy, new Author(key.Id, call.RequestId)))
        {
            Name = $"API key {key.Name}",
            ExpiresAt = key.ExpiresAt,
        };
        return key.Scopes.Contains(scope)
            ? null
            : Refusal.Forbidden("insufficient_scope", $"This route needs a key with the scope {scope}.");
    }
}

public static class ScopedRoutes
{
    public static RouteHandlerBuilder RequireScope(this RouteHandlerBuilder route, Scope scope) => route.WithMetadata(scope);
}
