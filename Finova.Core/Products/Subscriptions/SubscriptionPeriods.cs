using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>Keeps a subscription in step with its invoices.</summary>
[Service]
public sealed class SubscriptionPeriods(Lists lists)
{
    /// <summary>Called in the commit in which an invoice becomes, or stops being, paid, voided or overdue.</summary>
    public async Task FollowAsync(Transaction transaction, Invoice was, Invoice invoice)
    {
        if (invoice.SubscriptionId is not { } id) return;
        var before = (await transaction.ReadAsync<Subscription>(id.RowKey))!;
        var (standing, period) = before.Standing is not null && invoice.Period is not null
            ? (before.Standing, invoice.Period.Index)
            : await WorkOutAsync(transaction, before, invoice.Id);
        standing = standing.With(period, invoice.Status);
        var after = transaction.Save(before, before with
        {
            Standing = standing,
            PeriodsPaid = standing.PeriodsPaid(before.PeriodsInvoiced),
            InvoicesOverdue = before.InvoicesOverdue + (invoice.IsOverdue ? 1 : 0) - (was.IsOverdue ? 1 : 0),
        });
        if (after.PeriodsPaid == before.PeriodsPaid) return;
        var what = after.PeriodsPaid > before.PeriodsPaid ? "extended" : "updated";
        transaction.Publish(after.Realm, after.AppId, $"subscription.{what}", SubscriptionView.Of(after));
    }

    /// <summary>Release 0.1 did not note an invoice's period. It issued one for each, in order.</summary>
    private async Task<(PeriodStanding, int Period)> WorkOutAsync(Transaction transaction, Subscription subscription, ObjectId invoice)
    {
        var query = new PageQuery { Limit = 100 };
        var ids = await Lists.AllAsync(query, () => lists.PageAsync<Invoice>(InvoiceFinder.Of(subscription.Realm, subscription.Id), query))
            .Select(one => one.Id).ToListAsync();
        ids.Reverse();
        // The latest may be in this very commit, and so in no list yet.
        ids = [.. ids.Union([subscription.LatestInvoiceId!])];
        var standing = PeriodStanding.None;
        foreach (var (period, id) in ids.Index())
            standing = standing.With(period, (await transaction.ReadAsync<Invoice>(id.RowKey))?.Status ?? InvoiceStatus.Sent);
        return (standing, ids.IndexOf(invoice));
    }
}
