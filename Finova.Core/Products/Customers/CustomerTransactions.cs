using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal static class CustomerTransactions
{
    /// <summary>Stores a customer together with all that follows from the change. A new identity goes back to review.</summary>
    public static Customer Save(this Transaction transaction, Customer? before, Customer customer)
    {
        var key = customer.Id.RowKey;
        if (before is not null
            && (before.Contact with { Email = null }, before.Papers) != (customer.Contact with { Email = null }, customer.Papers))
        {
            customer = customer with { KycStatus = KycStatus.Pending, KycReason = null, IdentityRevision = customer.IdentityRevision + 1 };
        }

        if (customer.AwaitsReview && before?.AwaitsReview != true)
        {
            customer = customer with { TimesQueued = customer.TimesQueued + 1, PendingSince = transaction.Now };
            transaction.List(SenderReviewActions.Queue, customer.Stamp, key, customer.TimesQueued);
        }
        if (!customer.AwaitsReview && before?.AwaitsReview == true)
            transaction.Unlist(SenderReviewActions.Queue, customer.Stamp, key, customer.TimesQueued);
        if (customer.Contact.Phone != before?.Contact.Phone)
            transaction.List(CustomerActions.ByPhone(customer.Realm, customer.Contact.Phone), customer.Stamp, key);
        if (customer.KycStatus != before?.KycStatus)
            transaction.Publish(customer.Realm, app: null, $"customer.{customer.KycStatus.Name()}", customer.View());
        if (before is null) transaction.List(SupportLists.Of(customer.Id.ToString()), customer.Stamp, key);
        transaction.Put(key, customer);
        return customer;
    }
}
