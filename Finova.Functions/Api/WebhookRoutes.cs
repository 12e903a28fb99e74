using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class WebhookRoutes
{
    public static void Map(RouteGroupBuilder webhooks)
    {
        webhooks.MapGet("/", (Call call, Query<WebhookQuery> query, WebhookActions log) => log.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.WebhooksRead).Named("listWebhooks", "List webhooks");
        webhooks.MapGet(
            "/{webhook_id:long:min(1)}/", (Call call, long webhook_id, WebhookActions log) => log.GetAsync(call.Realm, webhook_id).Ok())
            .RequireScope(Scope.WebhooksRead).Named("getWebhook", "Get a webhook with its attempts");
        webhooks.MapPost("/{webhook_id:long:min(1)}/resend/", (Call call, long webhook_id, Body<NoFields> _, WebhookActions log) =>
                log.ResendAsync(call.Caller, webhook_id).Ok())
            .RequireScope(Scope.WebhooksWrite).Named("resendWebhook", "Send a webhook again, under the same id");
        webhooks.MapPost("/recover/", (Call call, Body<NewRecovery> body, WebhookActions log) =>
            log.RecoverAsync(call.Realm, body.Value).Ok())
            .RequireScope(Scope.WebhooksWrite).Named("recoverWebhooks", "Send again every webhook of an app that has failed since a time");
    }
}
