using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Stores an entity together with all that follows from its change.</summary>
internal static class EntityTransactions
{
    public static async Task<Entity> SaveAsync(this Transaction transaction, Entity? before, Entity entity)
    {
        var key = Entity.RowKeyOf(entity.Id.Key);
        var (wasPending, isPending) = (before?.KycStatus == KycStatus.Pending, entity.KycStatus == KycStatus.Pending);
        if (isPending && !wasPending)
        {
            entity = entity with { PendingSince = transaction.Now, TimesQueued = entity.TimesQueued + 1 };
            transaction.List(KycReviewActions.Queue, entity.Stamp, key, entity.TimesQueued);
        }
        if (wasPending && !isPending) transaction.Unlist(KycReviewActions.Queue, entity.Stamp, key, entity.TimesQueued);
        transaction.Put(key, entity);
        if (entity.KycStatus != before?.KycStatus)
        {
            // Both modes share an entity, so the endpoints of both hear of it.
            var view = EntityView.Of(entity, (await transaction.ReadAsync<Account>(Account.RowKey))!.Floors);
            foreach (var mode in Enum.GetValues<Mode>())
                transaction.Publish(new Realm(entity.Account, mode), entity.AppId, $"entity.{entity.KycStatus.Name()}", view);
        }
        if (before is null) return entity;

        // A settlement that fell due during a review is made up on approval.
        var isNewlyApproved = entity.KycStatus == KycStatus.Approved && before.KycStatus != KycStatus.Approved;
        var isNewSchedule = entity.PayoutSchedule != before.PayoutSchedule;
        if (entity.HasBills && (isNewlyApproved || isNewSchedule))
            transaction.Start(new ReplanSettlement(entity.Id, transaction.Now, isNewSchedule));
        if (entity.Facts.Destination != before.Facts.Destination)
        {
            transaction.Start(new TellOwners(entity.Account,
                $"Finova: the payout destination of {entity.Id} was changed. Payouts wait for our review. If this was not your team, contact Finova now."));
        }
        return entity;
    }
}

/// <summary>After a new schedule or an approval, has both of the entity's books looked at again.</summary>
[StoredAs("replan_settlement")]
public sealed record ReplanSettlement(MerchantId EntityId, DateTimeOffset ChangedAt, bool IsNewSchedule) : Job;
