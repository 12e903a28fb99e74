using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Stores a subscription with its events, and keeps it in step with its invoices.</summary>
internal static class SubscriptionTransactions
{
    /// <summary>Called in the one commit in which an invoice becomes paid, voided or overdue, so each counts once.</summary>
    /// <param name="invoice">As it was before.</param>
    public static async Task FollowInvoiceAsync(this Transaction transaction, Invoice invoice, bool isPaid, bool isOverdue)
    {
        if (invoice.SubscriptionId is not { } id) return;
        var before = (await transaction.ReadAsync<Subscription>(id.RowKey))!;
        var after = transaction.Save(before, before with
        {
            PeriodsPaid = before.PeriodsPaid + (isPaid ? 1 : 0),
            InvoicesOverdue = before.InvoicesOverdue + (isOverdue ? 1 : 0) - (invoice.IsOverdue ? 1 : 0),
        });
        if (isPaid) transaction.Publish(after.Realm, after.AppId, "subscription.extended", SubscriptionView.Of(after));
    }

    public static Subscription Save(this Transaction transaction, Subscription? before, Subscription after)
    {
        transaction.Put(after.Id.RowKey, after);
        if (after.Status != before?.Status)
            transaction.Publish(after.Realm, after.AppId, $"subscription.{after.Status.Name()}", SubscriptionView.Of(after));
        return after;
    }
}
