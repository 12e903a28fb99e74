namespace Finova.Core.Entities;

/// <summary>What staff decide about an entity. No API key can reach it.</summary>
public sealed class KycReview(Writer writer)
{
    /// <param name="factsRevision">The revision that the reviewer was shown, or null to decide on whatever is current.</param>
    public Task<Result<Entity>> DecideAsync(AccountId account, MerchantId id, KycStatus status, string? reason = null, int? factsRevision = null) =>
        writer.WriteAsync<Entity>(account.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<Entity>(Entity.RowKeyOf(id.Key)) is not { } entity) return Refusal.NotFound("entity");
            if (factsRevision is { } shown && shown != entity.FactsRevision)
                return Refusal.InvalidState("The entity's details changed during the review. Look at them again.");
            var isApproval = status == KycStatus.Approved;
            entity = entity with { KycStatus = status, KycReason = reason, WasEverApproved = entity.WasEverApproved || isApproval };
            transaction.Put(Entity.RowKeyOf(id.Key), entity);
            if (isApproval && await transaction.ReadAsync<App>(App.RowKeyOf(entity.AppId)) is { IsLive: false } app)
                transaction.Put(App.RowKeyOf(app.Id), app with { IsLive = true });
            // A settlement that fell due during the review is made up now.
            if (isApproval && entity.HasBills) transaction.Start(new ReplanSettlement(entity.Id, transaction.Now));
            return entity;
        });
}
