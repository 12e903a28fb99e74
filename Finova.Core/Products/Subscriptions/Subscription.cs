namespace Finova.Core.Subscriptions;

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
