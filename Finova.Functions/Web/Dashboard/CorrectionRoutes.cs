using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Functions.Web.Billing;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Dashboard.MoneyRoutes;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The forms that put a bill, a payment, an invoice or a subscription right.</summary>
internal static class CorrectionRoutes
{
    public static void Map(IEndpointRouteBuilder dashboard)
    {
        MapBills(dashboard, Access.With(Scope.TillAliasCreate));
        MapPayments(dashboard, Access.With(Scope.PaymentsWrite));
        MapInvoices(dashboard, Access.With(Scope.InvoicesWrite));
    }

    private static void MapBills(IEndpointRouteBuilder dashboard, Access access)
    {
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/edit", access, visit => visit
            .SubmitAsync((TillAliasChanges form) => visit.Get<BillChangeActions>().UpdateAsync(visit.Caller, visit.Id<LipaNumber>(), form))
            .Then(Parent(visit), "The bill is changed."),
            confirm: new("Change this bill?", "It keeps its Lipa Number. A slip that is already printed shows the old amount."));
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/deactivate", access, visit =>
            visit.Get<BillChangeActions>().DeactivateAsync(visit.Caller, visit.Id<LipaNumber>())
                .Then(Parent(visit), "This Lipa Number is closed."));
        dashboard.MapForm<BillScreen>("/lipa-numbers/{id}/reactivate", access, visit =>
            visit.Get<BillChangeActions>().ReactivateAsync(visit.Caller, visit.Id<LipaNumber>())
                .Then(Parent(visit), "This Lipa Number is no longer closed."));
    }

    private static void MapPayments(IEndpointRouteBuilder dashboard, Access access)
    {
        dashboard.MapForm<PaymentScreen>("/payments/{id}/apply-excess", access, visit => visit
            .SubmitAsync((ExcessApplication form) => Payments(visit).ApplyExcessAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(applied => OutcomeOf(applied.Payment, "The excess is applied to this bill.")),
            confirm: new("Pay that bill from the excess?", "Check that it is the right bill."));
        dashboard.MapForm<PaymentScreen>("/payments/{id}/move", access, visit => visit
            .SubmitAsync((PaymentMove form) => Payments(visit).MoveAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(applied => OutcomeOf(applied.Payment, "The payment is moved to this bill.")),
            confirm: new("Move this payment?", "Check that it is the right bill."));
        dashboard.MapForm<PaymentScreen>("/payments/{id}/reverse", access, visit => visit
            .SubmitAsync((Reversal form) => Payments(visit).ReverseAsync(visit.Caller, visit.Id<ObjectId>(), form.Reason))
            .Then(Parent(visit), "The payment is reversed, and is owed again."),
            confirm: new("Reverse this payment?", "If the money comes after all, record it as a new payment."));

        static PaymentCorrectionActions Payments(Visit visit) => visit.Get<PaymentCorrectionActions>();

        // None of it is on a bill only if it went to a standing number.
        static Outcome OutcomeOf(PaymentView applied, string notice) => applied.Excess == applied.Amount
            ? new($"/dashboard/payments/{applied.Id}", $"It is now the credit of {applied.Name}, and on no bill yet. Apply it below.")
            : new($"/dashboard/lipa-numbers/{applied.Alias}", notice);
    }

    private static void MapInvoices(IEndpointRouteBuilder dashboard, Access access)
    {
        dashboard.MapForm<InvoiceScreen>("/invoices/{id}/credit", access, visit => visit
            .SubmitAsync((NewCreditNote form) => visit.Get<CreditNoteActions>().CreateAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(made => new Outcome(Parent(visit), $"Credit note {made.CreditNote.Number} is given.")),
            confirm: new("Give this credit note?", "A credit note cannot be taken back."));
        dashboard.MapScreen<CreditNotesScreen>("/invoices/{id}/credit-notes", Access.Merchant);
        dashboard.MapForm<InvoiceScreen>("/invoices/{id}/defer", access, visit => visit
            .SubmitAsync((InvoiceDeferral form) => visit.Get<InvoiceActions>().DeferAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(Parent(visit), "The due day is changed, and the reminders move with it."));
        dashboard.MapForm<SubscriptionScreen>("/subscriptions/{id}/edit", access, visit => visit
            .SubmitAsync((SubscriptionChanges form) =>
                visit.Get<SubscriptionActions>().UpdateAsync(visit.Caller, visit.Id<ObjectId>(), form))
            .Then(Parent(visit), "The subscription is changed from its next period."));
    }
}
