using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[Service]
public sealed class SubscriptionActions(
    IStore store, Writer writer, Lists lists, BillActions issuer, ExternalIds externalIds, InvoiceContents contents, Messenger messenger,
    SubscriptionDriver renewals, Clock clock, Stamps stamps)
{
    private static readonly Refusal Absent = Refusal.NotFound("subscription");

    public async Task<Result<Subscription>> CreateAsync(Caller caller, NewSubscription request)
    {
        var book = BookId.Of(caller.Realm, request.EntityId);
        var made = await writer.EarlierResultAsync<Subscription>(book.Partition, caller.Operation)
            ?? await OpenAsync(caller, book, request);
        // Its job would issue the first invoice within a minute. Doing it here lets the reply show it.
        return made.IsOk(out var subscription, out var refusal) ? await renewals.IssueAsync(subscription) : refusal;
    }

    /// <summary>Invoices that are out stay as they are.</summary>
    public async Task<Result<Subscription>> UpdateAsync(Caller caller, ObjectId id, SubscriptionChanges changes)
    {
        if (!(await FindAsync(caller.Realm, id)).IsOk(out var found, out var refusal)) return refusal;
        if (!(await contents.ReadAsync(caller.Realm, new InvoiceChanges(), changes.Items, found.Content.Sums.Total.Currency))
            .IsOk(out var layOver, out refusal))
        {
            return refusal;
        }
        return await writer.WriteOnceAsync<Subscription>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var before = (await transaction.ReadAsync<Subscription>(id.RowKey))!;
            if (before.CanceledAt is not null) return Refusal.InvalidState("This subscription is canceled. Start a new one.");
            if (changes.EndsOn < before.StartsOn) return Refusal.BadField("ends_on", "must not be before the first invoice");
            if (!layOver(before.Content).IsOk(out var content, out var bad)) return bad;
            var after = before with { Content = content, EndsOn = changes.Or(nameof(changes.EndsOn), changes.EndsOn, before.EndsOn) };
            if (before.NextInvoiceOn is null && after.NextInvoiceOn is { } next)
                transaction.Schedule(new RenewSubscription(id, after.PeriodsInvoiced), EastAfrica.StartOf(next));
            transaction.Publish(after.Realm, after.AppId, "subscription.updated", SubscriptionView.Of(after));
            return transaction.Save(before, after);
        });
    }

    /// <summary>No more invoices are issued. Those that are out can still be paid or voided.</summary>
    public async Task<Result<Subscription>> CancelAsync(Caller caller, ObjectId id) =>
        (await FindAsync(caller.Realm, id)).Refusal
        ?? await writer.WriteOnceAsync<Subscription>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
            await transaction.ReadAsync<Subscription>(id.RowKey) is { CanceledAt: null } before
                ? transaction.Save(before, before with { CanceledAt = transaction.Now })
                : Refusal.InvalidState("This subscription is already canceled."));

    public Task<Result<Subscription>> FindAsync(Realm realm, ObjectId id) =>
        store.FindAsync<Subscription>(realm, Subscription.Kind, id, Absent);

    public async Task<Page<SubscriptionView>> ListAsync(Realm realm, SubscriptionQuery query)
    {
        var page = query.ExternalId is { } externalId
            ? query.PageOf([await externalIds.FindAsync<Subscription>(realm, Subscription.Kind, externalId)], Matches)
            : query.EntityId is { } entity
                ? await lists.PageAsync<Subscription>(BookId.Of(realm, entity).Partition, Subscription.Kind + ":", query, Matches)
                : await lists.PageAsync<Subscription>(All(realm), query, Matches);
        return page.Map(SubscriptionView.Of);

        bool Matches(Subscription one) => (query.EntityId ?? one.EntityId) == one.EntityId && (query.Status ?? one.Status) == one.Status;
    }

    internal static ListName All(Realm realm) => realm.List("subscriptions");

    private static Refusal Taken(Subscription existing) =>
        ExternalIds.Taken("subscription", $"Subscription {existing.Id}", SubscriptionView.Of(existing));

    private async Task<Result<Subscription>> OpenAsync(Caller caller, BookId book, NewSubscription request)
    {
        var (realm, today, channel) = (caller.Realm, EastAfrica.DayOf(clock.Now), request.Channel ?? MessageChannel.Sms);
        if (request.StartsOn < today) return Refusal.BadField("starts_on", "must not be in the past");
        if (request.EndsOn < (request.StartsOn ?? today)) return Refusal.BadField("ends_on", "must not be before the first invoice");
        if (!(await issuer.PayeeAsync(realm, request.AppId, request.EntityId)).IsOk(out var entity, out var refusal)
            || !(await contents.ReadAsync(realm, request, request.Items, entity.PayoutCurrency)).IsOk(out var layOver, out refusal)
            || !layOver(null).IsOk(out var content, out refusal))
        {
            return refusal;
        }
        if (messenger.WhyNot(realm, channel, content.Customer.Email) is { } unreachable) return unreachable;
        var whyNot = await issuer.AmountCheckAsync(realm, entity, content.FeeBearer);
        if (whyNot(content.Sums.Total) is { } tooSmall) return tooSmall;
        var wanted = new ObjectId(Subscription.Kind, book.Key, stamps.Next());
        if (!(await externalIds.ReserveAsync<Subscription>(caller, request.ExternalId, wanted, Taken)).IsOk(out var id, out refusal))
            return refusal;

        var subscription = new Subscription(
            id, realm, entity.AppId, entity.Id, content, request.Interval, request.StartsOn ?? today, request.DaysUntilDue ?? 7, channel)
        {
            ExternalId = request.ExternalId,
            IntervalCount = request.IntervalCount ?? 1,
            EndsOn = request.EndsOn,
            Standing = PeriodStanding.None,
        };
        return await writer.WriteOnceAsync<Subscription>(book.Partition, caller.Operation, async transaction =>
        {
            if (await ExternalIds.GuardAsync<Subscription>(transaction, id, Taken) is { } taken) return taken;
            transaction.List(All(realm), id.Stamp, id.RowKey);
            transaction.Schedule(new RenewSubscription(id, Period: 0),
                subscription.StartsOn > today ? EastAfrica.StartOf(subscription.StartsOn) : transaction.Now + clock.Grace);
            return transaction.Save(null, subscription);
        });
    }
}
