using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class SubscriptionRoutes
{
    public static void Map(RouteGroupBuilder subscriptions)
    {
        subscriptions.MapPost("/", (Call call, Body<NewSubscription> body, SubscriptionActions subscribing) =>
                subscribing.CreateAsync(call.Caller, body.Value).Created(SubscriptionView.ReplyOf))
            .RequireScope(Scope.InvoicesWrite).Named("createSubscription", "Issue an invoice each week, month, term or year");
        subscriptions.MapGet("/", (Call call, Query<SubscriptionQuery> query, SubscriptionActions subscribing) =>
                subscribing.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.InvoicesRead).Named("listSubscriptions", "List subscriptions");
        subscriptions.MapGet("/{id}/", (Call call, Id<ObjectId> id, SubscriptionActions subscribing) =>
                subscribing.FindAsync(call.Realm, id.Value).Ok(SubscriptionView.ReplyOf))
            .RequireScope(Scope.InvoicesRead).Named("getSubscription", "Get a subscription");
        subscriptions.MapPatch("/{id}/", (Call call, Id<ObjectId> id, Body<SubscriptionChanges> body, SubscriptionActions subscribing) =>
                subscribing.UpdateAsync(call.Caller, id.Value, body.Value).Ok(SubscriptionView.ReplyOf))
            .RequireScope(Scope.InvoicesWrite).Named("updateSubscription", "Change a subscription from its next period");

        subscriptions.MapPost("/{id}/cancel/", (Call call, Id<ObjectId> id, Body<NoFields> _, SubscriptionActions subscribing) =>
                subscribing.CancelAsync(call.Caller, id.Value).Ok(SubscriptionView.ReplyOf))
            .RequireScope(Scope.InvoicesWrite).Named("cancelSubscription", "Stop issuing a subscription's invoices");
    }
}
