using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum SubscriptionStatus { Active, PastDue, Canceled }

/// <summary>A term is four months, so that there are three in a year.</summary>
public enum BillingInterval { Week, Month, Term, Year }

/// <summary>Issues the same invoice for each period.</summary>
public sealed record Subscription(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, InvoiceContent Content, BillingInterval Interval, DateOnly StartsOn,
    int DaysUntilDue, MessageChannel Channel) : IListed
{
    public const string Kind = "sub";

    public string? ExternalId { get; init; }
    public int PeriodsInvoiced { get; init; }
    public int PeriodsPaid { get; init; }
    public int InvoicesOverdue { get; init; }
    public ObjectId? LatestInvoiceId { get; init; }
    public DateTimeOffset? CanceledAt { get; init; }

    public Stamp Stamp => Id.Stamp;

    public SubscriptionStatus Status =>
        CanceledAt is not null ? SubscriptionStatus.Canceled : InvoicesOverdue > 0 ? SubscriptionStatus.PastDue : SubscriptionStatus.Active;

    /// <summary>Counted from the start and not from the period before, so 31 January leads to 28 February and then 31 March.</summary>
    public DateOnly StartOf(int period) => Interval switch
    {
        BillingInterval.Week => StartsOn.AddDays(7 * period),
        BillingInterval.Month => StartsOn.AddMonths(period),
        BillingInterval.Term => StartsOn.AddMonths(4 * period),
        _ => StartsOn.AddYears(period),
    };
}
