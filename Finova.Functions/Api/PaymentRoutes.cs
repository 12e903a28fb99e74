using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class PaymentRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/payments/", (Call call, Query<PaymentQuery> query, PaymentFinder payments) =>
            payments.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.PaymentsRead).Named("listPayments", "List payments");
        v1.MapGet("/payments/export/", (Call call, WholeList<PaymentQuery> query, Query<FormatQuery> file, PaymentFinder payments) =>
                Downloads.Payments(payments, call.Realm, query.Value, file.Value.Format))
            .RequireScope(Scope.PaymentsRead).Named("exportPayments", "Download payments as CSV or xlsx").ProducesTable();
        v1.MapGet("/payments/{id}/", (Call call, Id<ObjectId> id, PaymentFinder payments) => payments.GetAsync(call.Realm, id.Value).Ok())
            .RequireScope(Scope.PaymentsRead).Named("getPayment", "Get a payment");
        v1.MapPost("/payments/{id}/accept-excess/", (Call call, Id<ObjectId> id, Body<NoFields> _, ExcessActions excess) =>
            excess.AcceptAsync(call.Caller, id.Value).Ok())
            .RequireScope(Scope.PaymentsWrite).Named("acceptExcess", "Take a payment's excess as a collection");
        v1.MapPost("/payments/{id}/apply-excess/",
                (Call call, Id<ObjectId> id, Body<ExcessApplication> body, PaymentCorrectionActions payments) =>
                    payments.ApplyExcessAsync(call.Caller, id.Value, body.Value).Created())
            .RequireScope(Scope.PaymentsWrite).Named("applyExcess", "Pay another bill from a payment's excess");

        v1.MapPost("/payments/{id}/move/", (Call call, Id<ObjectId> id, Body<PaymentMove> body, PaymentCorrectionActions payments) =>
                payments.MoveAsync(call.Caller, id.Value, body.Value).Created())
            .RequireScope(Scope.PaymentsWrite).Named("movePayment", "Take a payment off its bill, and apply it to another");

        v1.MapPost("/payments/{id}/reverse/", (Call call, Id<ObjectId> id, Body<Reversal> body, PaymentCorrectionActions payments) =>
                payments.ReverseAsync(call.Caller, id.Value, body.Value.Reason).Ok())
            .RequireScope(Scope.PaymentsWrite).Named("reversePayment", "Undo a manual payment");

        v1.MapPost("/payments/manual/", (Call call, Body<NewManualPayment> body, ManualPaymentActions payments) =>
                payments.RecordAsync(call.Caller, body.Value, call.RequestId).Created())
            .RequireScope(Scope.PaymentsWrite).Named("createManualPayment", "Record cash or a cheque that the entity took itself");
        v1.MapPost("/test/payments/", (Call call, Body<NewTestPayment> body, TestPaymentActions payments) =>
                payments.PayAsync(call.Caller, body.Value, call.RequestId).Created())
            .RequireScope(Scope.PaymentsWrite).Named("createTestPayment", "Pay a test Lipa Number, through the same intake as TIPs");
    }
}
