using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class PaymentRequestRoutes
{
    public static void Map(RouteGroupBuilder requests)
    {
        requests.MapPost("/", (Call call, Body<NewPaymentRequest> body, RequestActions requesting) =>
                requesting.CreateAsync(call.Caller, body.Value).Created(PaymentRequestView.ReplyOf))
            .RequireScope(Scope.PaymentsWrite).Named("createPaymentRequest", "Ask a customer to pay by phone, card or bank transfer");
        requests.MapGet("/", (Call call, Query<PaymentRequestQuery> query, RequestFinder finder) =>
                finder.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.PaymentsRead).Named("listPaymentRequests", "List payment requests");
        requests.MapGet("/{id}/", (Call call, Id<ObjectId> id, RequestFinder finder) =>
                finder.FindAsync(call.Realm, id.Value).Ok(PaymentRequestView.ReplyOf))
            .RequireScope(Scope.PaymentsRead).Named("getPaymentRequest", "Get a payment request");
        requests.MapPatch("/{id}/", (Call call, Id<ObjectId> id, Body<PaymentRequestChanges> body, RequestActions requesting) =>
                requesting.UpdateAsync(call.Caller, id.Value, body.Value).Ok(PaymentRequestView.ReplyOf))
            .RequireScope(Scope.PaymentsWrite).Named("updatePaymentRequest", "Supply what an incomplete request lacks");
        requests.MapPost("/{id}/cancel/", (Call call, Id<ObjectId> id, Body<NoFields> _, RequestActions requesting) =>
                requesting.CancelAsync(call.Caller, id.Value).Ok(PaymentRequestView.ReplyOf))
            .RequireScope(Scope.PaymentsWrite).Named("cancelPaymentRequest", "Cancel a request; money that still comes is late");
    }
}
