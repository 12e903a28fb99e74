using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Stores a subscription with its events.</summary>
internal static class SubscriptionTransactions
{
    public static Subscription Save(this Transaction transaction, Subscription? before, Subscription after)
    {
        transaction.Put(after.Id.RowKey, after);
        if (after.Status != before?.Status)
            transaction.Publish(after.Realm, after.AppId, $"subscription.{after.Status.Name()}", SubscriptionView.Of(after));
        return after;
    }
}
