using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Stores an entity together with all that follows from its change.</summary>
internal static class EntityTransactions
{
    public static async Task<Entity> SaveAsync(this Transaction transaction, Entity? before, Entity entity, Author by)
    {
        if (before is not null) entity = await FollowDestinationAsync(transaction, before, entity, by);
        var key = Entity.RowKeyOf(entity.Id.Key);
        var (wasPending, isPending) = (before?.KycStatus == KycStatus.Pending, entity.KycStatus == KycStatus.Pending);
        if (isPending && !wasPending)
        {
            entity = entity with { PendingSince = transaction.Now, TimesQueued = entity.TimesQueued + 1 };
            transaction.List(KycReviewActions.Queue, entity.Stamp, key, entity.TimesQueued);
        }
        if (wasPending && !isPending) transaction.Unlist(KycReviewActions.Queue, entity.Stamp, key, entity.TimesQueued);
        transaction.Put(key, entity);
        if (before is null) transaction.List(SupportLists.Of(entity.Id.Key), entity.Stamp, key);
        var floors = (await transaction.ReadAsync<Account>(Account.RowKey))!.Floors;
        var view = EntityView.Of(entity, floors);
        var record = ActivityLog.Describe(transaction, by, entity.Account, before is null ? "entity.created" : "entity.updated",
            entity.Id.Value, before is null ? null : EntityView.Of(before, floors), view);
        ActivityLog.AddIfChanged(transaction, record with { EntityId = entity.Id });
        if (entity.KycStatus != before?.KycStatus)
        {
            // Both modes share an entity, so the endpoints of both hear of it.
            foreach (var mode in Enum.GetValues<Mode>())
                transaction.Publish(new Realm(entity.Account, mode), entity.AppId, $"entity.{entity.KycStatus.Name()}", view);
        }
        if (before is null) return entity;

        // A settlement that fell due during a review is made up on approval.
        var isNewlyApproved = entity.KycStatus == KycStatus.Approved && before.KycStatus != KycStatus.Approved;
        var isNewSchedule = entity.PayoutSchedule != before.PayoutSchedule;
        if (entity.HasBills && (isNewlyApproved || isNewSchedule))
            transaction.Start(new ReplanSettlement(entity.Id, transaction.Now, isNewSchedule));
        return entity;
    }

    /// <summary>Remembers where money could last go. A change voids the evidence for that, and the owners are told.</summary>
    private static async Task<Entity> FollowDestinationAsync(Transaction transaction, Entity before, Entity entity, Author by)
    {
        if (before.KycStatus == KycStatus.Approved && !(before.CoolsOffUntil > transaction.Now))
            entity = entity with { ProvenDestination = before.Facts.Destination };
        var to = entity.Facts.Destination;
        if (to == before.Facts.Destination) return entity;

        if (await transaction.ReadAsync<KycFile>(KycFile.RowKeyOf(entity.Id)) is { } file)
            transaction.Put(KycFile.RowKeyOf(entity.Id), file.Voiding(Checklist.DestinationItem));
        var number = to.Msisdn?.Value ?? to.BankAccountNumber!;
        var warning = TellOwners.Warning(entity.Account, $"the payout destination of {entity.Id} was changed by {by.Actor}, "
            + $"to one ending in {number[Math.Max(0, number.Length - 4)..]}. Payouts wait for our review. "
            + "You can stop it in the dashboard.");
        transaction.Start(warning with { IsForFormerPhones = true });
        return entity with { DestinationChangedBy = by.Actor, CoolsOffUntil = null };
    }
}

/// <summary>After a new schedule or an approval, has both of the entity's books looked at again.</summary>
[StoredAs("replan_settlement")]
public sealed record ReplanSettlement(MerchantId EntityId, DateTimeOffset ChangedAt, bool IsNewSchedule) : Job;
