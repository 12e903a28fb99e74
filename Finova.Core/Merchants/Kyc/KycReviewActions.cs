using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>What staff decide about an entity. No API key can reach it.</summary>
[Service]
public sealed class KycReviewActions(Writer writer, Lists lists)
{
    internal static readonly ListName Queue = AccountId.Platform.List("kyc-queue");
    private const int MaxListed = 1000;

    /// <summary>The longest wait first.</summary>
    public async Task<List<Entity>> WaitingAsync()
    {
        var query = new PageQuery { Limit = 100 };
        return await Lists.AllAsync(query, () => lists.PageAsync<Entity>(Queue, query, entity => entity.KycStatus == KycStatus.Pending))
            .Take(MaxListed).OrderBy(entity => entity.PendingSince).ToListAsync();
    }

    /// <param name="factsRevision">The revision that the reviewer was shown, or null to decide on whatever is current.</param>
    public Task<Result<Entity>> DecideAsync(
        AccountId account, MerchantId id, KycStatus status, string? reason = null, int? factsRevision = null) =>
        writer.WriteAsync<Entity>(account.Partition, async transaction =>
        {
            if (await transaction.ReadAsync<Entity>(Entity.RowKeyOf(id.Key)) is not { } entity) return Refusal.NotFound("entity");
            if (factsRevision is { } shown && shown != entity.FactsRevision)
                return Refusal.InvalidState("The entity's details changed during the review. Look at them again.");
            var isApproval = status == KycStatus.Approved;
            if (isApproval && await transaction.ReadAsync<App>(App.RowKeyOf(entity.AppId)) is { IsLive: false } app)
                transaction.Put(App.RowKeyOf(app.Id), app with { IsLive = true });
            return await transaction.SaveAsync(
                entity, entity with { KycStatus = status, KycReason = reason, WasEverApproved = entity.WasEverApproved || isApproval });
        });
}
