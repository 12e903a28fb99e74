using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class AppRoutes
{
    public static void Map(RouteGroupBuilder apps)
    {
        apps.MapPost("/", (Call call, Body<NewApp> body, AppActions registry) => registry.CreateAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.AppsWrite).Named("createApp", "Create an app, whose webhook secret is shown once");
        apps.MapGet("/", (Call call, Query<PageQuery> query, AppActions registry) => registry.ListAsync(call.Caller, query.Value).Ok())
            .RequireScope(Scope.AppsRead).Named("listApps", "List apps");
        apps.MapGet("/{app_id}/", (Call call, Id<MerchantId> app_id, AppActions registry) =>
            registry.GetAsync(call.Caller, app_id.Value).Ok())
            .RequireScope(Scope.AppsRead).Named("getApp", "Get an app");
        apps.MapPatch("/{app_id}/", (Call call, Id<MerchantId> app_id, Body<AppChanges> body, AppActions registry) =>
                registry.UpdateAsync(call.Caller, app_id.Value, body.Value).Ok())
            .RequireScope(Scope.AppsWrite).Named("updateApp", "Change an app");
        apps.MapPost(
            "/{app_id}/rotate-webhook-secret/", (Call call, Id<MerchantId> app_id, Body<SecretRotation> body, AppActions registry) =>
                registry.RotateSecretAsync(call.Caller, app_id.Value, body.Value).Ok())
            .RequireScope(Scope.AppsWrite).Named("rotateWebhookSecret", "Give an app a new webhook secret");
    }
}
