using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Dashboard.MoneyRoutes;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The other ways to be paid: asking the customer, and cash at the office. Both begin on a bill's page.</summary>
internal static class RequestRoutes
{
    public static void Map(IEndpointRouteBuilder dashboard)
    {
        var paying = Access.With(Scope.PaymentsWrite);
        dashboard.MapScreen<RequestsScreen>("/requests", Access.Merchant);
        dashboard.MapScreen<RequestScreen>("/requests/{id}", Access.Merchant);
        dashboard.MapForm<RequestScreen>("/requests/{id}/complete", paying, visit => visit
            .SubmitAsync((PaymentRequestChanges form) => visit.Get<RequestActions>().UpdateAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(Parent(visit), "The request is saved."));
        dashboard.MapForm<RequestScreen>("/requests/{id}/cancel", paying, visit =>
            visit.Get<RequestActions>().CancelAsync(visit.Caller, visit.Id<ObjectId>()).Then(Parent(visit), "The request is canceled."));
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/request", paying, visit => visit
            .SubmitAsync(
                (NewPaymentRequest form) => visit.Get<RequestActions>().CreateAsync(visit.Caller, form), ("alias", visit.Id<LipaNumber>()))
            .Then(request => new Outcome($"/dashboard/requests/{request.Id}", "The request is made.")));
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/manual", paying, visit => visit
            .SubmitAsync(
                (NewManualPayment form) =>
                    visit.Get<ManualPaymentActions>().RecordAsync(visit.Caller, form, Http.Call.Of(visit.Http).RequestId),
                ("alias", visit.Id<LipaNumber>()))
            .Then(Parent(visit), "The payment is recorded."),
            confirm: new("Record this payment?", "Record only what you have in hand. The customer may get a receipt at once."));
    }
}
