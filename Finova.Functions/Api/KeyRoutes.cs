using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class KeyRoutes
{
    public static void Map(RouteGroupBuilder keys)
    {
        keys.MapPost("/", (Call call, Body<NewApiKey> body, KeyActions issuer) => issuer.CreateAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.ApiKeysWrite).Named("createApiKey", "Create an API key, which is shown once");
        keys.MapGet("/", (Call call, Query<PageQuery> query, KeyActions issuer) => issuer.ListAsync(call.Caller, query.Value).Ok())
            .RequireScope(Scope.ApiKeysRead).Named("listApiKeys", "List API keys with their last use");
        keys.MapDelete("/{id}/", (Call call, string id, KeyActions issuer) => issuer.RevokeAsync(call.Caller, id).Ok())
            .RequireScope(Scope.ApiKeysWrite).Named("revokeApiKey", "Revoke an API key");
    }
}
