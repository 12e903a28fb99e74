using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

internal sealed class SubscriptionEvents : IEventGroup
{
    public int Position => 6;

    public IEnumerable<EventType> Events => EventType.Of<SubscriptionView>("subscription",
        ("active", "A subscription began, or no longer has an overdue invoice."),
        ("extended", "One of a subscription's invoices was paid or voided, and paid_through moved on."),
        ("updated", "A subscription's lines or its end were changed, or paid_through moved back."),
        ("past_due", "One of a subscription's invoices is overdue."),
        ("canceled", "A subscription will issue no more invoices."));
}
