using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum SubscriptionStatus { Active, PastDue, Canceled }

/// <summary>A term is four months, so that there are three in a year.</summary>
public enum BillingInterval { Week, Month, Term, Year }

/// <summary>Which of a subscription's invoiced periods are not paid.</summary>
public sealed record PeriodStanding(IReadOnlyList<int> Owing, IReadOnlyList<int> Voided)
{
    public static readonly PeriodStanding None = new([], []);

    public PeriodStanding With(int period, InvoiceStatus status) => new(
        [.. status == InvoiceStatus.Sent ? Owing.Union([period]) : Owing.Except([period])],
        [.. status == InvoiceStatus.Voided ? Voided.Union([period]) : Voided]);

    /// <summary>The longest run, from the first period, that is paid or voided and ends with a paid one.</summary>
    public int PeriodsPaid(int invoiced) =>
        Enumerable.Range(0, Owing.Append(invoiced).Min()).Except(Voided).Select(period => period + 1).LastOrDefault();
}

/// <summary>Issues the same invoice for each period.</summary>
public sealed record Subscription(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, InvoiceContent Content, BillingInterval Interval, DateOnly StartsOn,
    int DaysUntilDue, MessageChannel Channel) : IListed
{
    public const string Kind = "sub";

    public string? ExternalId { get; init; }
    public int IntervalCount { get; init; } = 1;

    /// <summary>No period begins after this day.</summary>
    public DateOnly? EndsOn { get; init; }

    public int PeriodsInvoiced { get; init; }
    /// <summary>How many periods, from the first, it is paid through.</summary>
    public int PeriodsPaid { get; init; }

    /// <summary>Null in a subscription of release 0.1, until one of its invoices next changes.</summary>
    public PeriodStanding? Standing { get; init; }
    public int InvoicesOverdue { get; init; }
    public ObjectId? LatestInvoiceId { get; init; }
    public DateTimeOffset? CanceledAt { get; init; }

    public Stamp Stamp => Id.Stamp;

    public SubscriptionStatus Status =>
        CanceledAt is not null ? SubscriptionStatus.Canceled : InvoicesOverdue > 0 ? SubscriptionStatus.PastDue : SubscriptionStatus.Active;

    public DateOnly? NextInvoiceOn => CanceledAt is not null || StartOf(PeriodsInvoiced) > EndsOn ? null : StartOf(PeriodsInvoiced);

    /// <summary>Counted from the start and not from the period before, so 31 January leads to 28 February and then 31 March.</summary>
    public DateOnly StartOf(int period) => Interval switch
    {
        BillingInterval.Week => StartsOn.AddDays(7 * IntervalCount * period),
        BillingInterval.Month => StartsOn.AddMonths(IntervalCount * period),
        BillingInterval.Term => StartsOn.AddMonths(4 * IntervalCount * period),
        _ => StartsOn.AddYears(IntervalCount * period),
    };
}
