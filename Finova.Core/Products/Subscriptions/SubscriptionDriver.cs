using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[StoredAs("renew_subscription")]
public sealed record RenewSubscription(ObjectId SubscriptionId, int Period) : Job;

/// <summary>Issues a subscription's invoices. The invoice and the count of periods are one commit, so no period is billed twice.</summary>
[Service]
public sealed class SubscriptionDriver(
    IStore store, Writer writer, InvoiceActions invoicing, InvoiceContents contents, InvoiceFinder invoices, InvoiceStates states,
    Clock clock,
    Stamps stamps) : IJobHandler<RenewSubscription>
{
    /// <summary>How long to wait when the entity is under review, or no Lipa Number can be had.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromHours(1);

    public async Task RunAsync(RenewSubscription job, JobRun run)
    {
        var subscription = (await store.ReadAsync<Subscription>(run.Partition, job.SubscriptionId.RowKey))!;
        if (subscription.PeriodsInvoiced == job.Period) subscription = await IssueAsync(subscription, isScheduled: true);
        var isStillDue = subscription.PeriodsInvoiced == job.Period && subscription.NextInvoiceOn is not null;
        await run.FinishAsync(transaction =>
        {
            if (isStillDue) run.Repeat(transaction, Pause);
        });
    }

    /// <summary>Issues the next invoice if it is due and can be. Gives the subscription as it then is.</summary>
    public async Task<Subscription> IssueAsync(Subscription seen, bool isScheduled = false)
    {
        var (realm, period, today) = (seen.Realm, seen.PeriodsInvoiced, EastAfrica.DayOf(clock.Now));
        if (!(seen.NextInvoiceOn <= today)
            || !(await contents.RefreshAsync(realm, seen.Content)).IsOk(out var content, out _))
        {
            return seen;
        }
        var id = new ObjectId(Invoice.Kind, seen.Id.BookKey, stamps.Next());
        var draft = new Invoice(id, realm, seen.AppId, seen.EntityId, PayeeName: "", await invoices.NewShortCodeAsync(realm, id), content)
        {
            SubscriptionId = seen.Id,
            Period = new InvoicePeriod(period, seen.StartOf(period), seen.StartOf(period + 1).AddDays(-1)),
            DueOn = today.AddDays(seen.DaysUntilDue),
            Channel = seen.Channel == MessageChannel.Email && content.Customer.Email is null ? MessageChannel.Sms : seen.Channel,
        };
        if (!(await invoicing.DrawUpAsync(draft)).IsOk(out var bill, out _)) return seen;

        var written = await writer.WriteAsync<Subscription>(draft.Book.Partition, async transaction =>
        {
            var before = (await transaction.ReadAsync<Subscription>(seen.Id.RowKey))!;
            if (before.PeriodsInvoiced != period || before.NextInvoiceOn is null) return before;
            if (Stored.Json(before.Content) != Stored.Json(seen.Content)) return before;
            if ((await states.IssueAsync(transaction, null, draft, bill, isScheduled)).Refusal is { } lost) return lost;
            transaction.Schedule(new RenewSubscription(seen.Id, period + 1), EastAfrica.StartOf(before.StartOf(period + 1)));
            return transaction.Save(before, before with
            {
                PeriodsInvoiced = period + 1,
                LatestInvoiceId = id,
                Content = content,
                Standing = before.Standing?.With(period, InvoiceStatus.Sent),
            });
        });
        return written.IsOk(out var after, out _) ? after : seen;
    }
}
