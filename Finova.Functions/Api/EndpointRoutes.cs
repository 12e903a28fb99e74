using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class EndpointRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/webhook-events/", () => new OkReply<Page<EventTypeView>>(EventCatalogue.Page()))
            .RequireScope(Scope.WebhooksRead).Named("listWebhookEvents", "List the events that an endpoint can subscribe to");

        var endpoints = v1.MapGroup("/webhook-endpoints");
        endpoints.MapPost("/", (Call call, Body<NewWebhookEndpoint> body, EndpointActions registry) =>
            registry.CreateAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.WebhooksWrite).Named("createWebhookEndpoint", "Subscribe a URL to events; its secret is shown once");
        endpoints.MapGet("/", (Call call, Query<WebhookEndpointQuery> query, EndpointActions registry) =>
            registry.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.WebhooksRead).Named("listWebhookEndpoints", "List webhook endpoints");
        endpoints.MapGet("/{id}/", (Call call, string id, EndpointActions registry) => registry.GetAsync(call.Realm, id).Ok())
            .RequireScope(Scope.WebhooksRead).Named("getWebhookEndpoint", "Get a webhook endpoint");
        endpoints.MapPatch("/{id}/", (Call call, string id, Body<WebhookEndpointChanges> body, EndpointActions registry) =>
                registry.UpdateAsync(call.Caller, id, body.Value).Ok())
            .RequireScope(Scope.WebhooksWrite).Named("updateWebhookEndpoint", "Change, enable or disable a webhook endpoint");
        endpoints.MapDelete("/{id}/", (Call call, string id, EndpointActions registry) => registry.DeleteAsync(call.Caller, id).Ok())
            .RequireScope(Scope.WebhooksWrite).Named("deleteWebhookEndpoint", "Delete a webhook endpoint");
        endpoints.MapPost("/{id}/rotate-webhook-secret/", (Call call, string id, Body<SecretRotation> body, EndpointActions registry) =>
                registry.RotateSecretAsync(call.Caller, id, body.Value).Ok())
            .RequireScope(Scope.WebhooksWrite).Named("rotateWebhookEndpointSecret", "Give a webhook endpoint a new secret");
    }
}
