using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class RefundRoutes
{
    private const PayoutKind Kind = PayoutKind.Refund;

    public static void Map(RouteGroupBuilder refunds)
    {
        refunds.MapPost(
            "/", (Call call, Body<NewRefund> body, RefundActions refunding) => refunding.RefundAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.PaymentsWrite).Named("createRefund", "Pay a payer back");
        refunds.MapGet("/", (Call call, Query<PayoutQuery> query, PayoutFinder payouts) =>
                payouts.ListAsync(call.Realm, Kind, query.Value).Ok(page => page.Map(RefundView.Of)))
            .RequireScope(Scope.PaymentsRead).Named("listRefunds", "List refunds");
        refunds.MapGet("/{id}/", (Call call, Id<ObjectId> id, PayoutFinder payouts) =>
            payouts.FindAsync(call.Realm, Kind, id.Value).Ok(RefundView.ReplyOf))
            .RequireScope(Scope.PaymentsRead).Named("getRefund", "Get a refund with its attempts");
        refunds.MapPost("/{id}/retry-submission/", (Call call, Id<ObjectId> id, Body<NoFields> _, PayoutActions actions) =>
                actions.RetryAsync(call.Caller, Kind, id.Value).Ok(RefundView.ReplyOf))
            .RequireScope(Scope.PaymentsWrite).Named("retryRefund", "Try a failed or unknown refund again");
        refunds.MapPost("/{id}/cancel/", (Call call, Id<ObjectId> id, Body<NoFields> _, PayoutActions actions) =>
                actions.CancelAsync(call.Caller, Kind, id.Value).Ok(RefundView.ReplyOf))
            .RequireScope(Scope.PaymentsWrite).Named("cancelRefund", "Return a failed refund's money to where it came from");
    }
}
