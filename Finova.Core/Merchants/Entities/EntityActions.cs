using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class EntityActions(
    IStore store, Writer writer, SharedReads reads, Lists lists, AccountActions accounts, AppActions apps, Budgets budgets)
{
    private static readonly Refusal Absent = Refusal.NotFound("entity");

    public async Task<Result<EntityReply>> CreateAsync(Caller caller, MerchantId appId, NewEntity request)
    {
        if (caller.WhyNotForWholeAccount is { } limited) return limited;
        var floors = await accounts.FloorsAsync(caller.Account);
        var rowKey = Entity.RowKeyOf(request.EntityId.Key);
        var created = await writer.WriteOnceAsync<Entity>(caller.Account.Partition, caller.Operation, SpendAsync, async transaction =>
        {
            if (await transaction.ReadAsync<App>(App.RowKeyOf(appId)) is not { } app) return Refusal.NotFound("app");
            if (await transaction.ExistsAsync(rowKey))
                return new Refusal(RefusalKind.Conflict, "entity_id_taken", $"This account already has an entity {request.EntityId}.");
            var facts = new ReviewedFacts(request.Name, request.DestinationOver(null, new Problems())!);
            if (!request.ApplyTo(new Entity(caller.Account, request.EntityId, app.Id, transaction.NewStamp(), facts), request.Name, floors)
                .IsOk(out var entity, out var refusal))
            {
                return refusal;
            }

            transaction.List(ListOf(caller.Account, null), entity.Stamp, rowKey);
            transaction.List(ListOf(caller.Account, appId), entity.Stamp, rowKey);
            return await transaction.SaveAsync(null, entity, caller.Operation.By);
        });
        return created.Map(entity => new EntityReply(EntityView.Of(entity, floors)));

        Task<Refusal?> SpendAsync() => budgets.SpendAsync(caller.Account, BudgetKind.Entities);
    }

    /// <summary>For a merchant, who may be limited to some entities.</summary>
    public async Task<Result<Entity>> FindAsync(Realm realm, MerchantId id, MerchantId? appId = null) =>
        realm.Reaches(id) ? await FindAsync(realm.Account, id, appId) : Absent;

    /// <param name="appId">If given, an entity of another app is not found.</param>
    public async Task<Result<Entity>> FindAsync(AccountId account, MerchantId id, MerchantId? appId = null) =>
        await reads.ReadAsync<Entity>(account.Partition, Entity.RowKeyOf(id.Key)) is not { } entity ? Absent
        : (appId ?? entity.AppId) == entity.AppId ? entity
        : Absent with { Detail = $"{entity.Id} belongs to the app {entity.AppId}, and not to {appId}." };

    public async Task<Result<EntityReply>> GetAsync(Caller caller, MerchantId appId, MerchantId id)
    {
        var floors = await accounts.FloorsAsync(caller.Account);
        return (await FindAsync(caller.Realm, id, appId)).Map(entity => new EntityReply(EntityView.Of(entity, floors)));
    }

    public async Task<Result<Page<EntityView>>> ListAsync(Realm realm, MerchantId? appId, PageQuery query)
    {
        if (appId is not null && (await apps.FindAsync(realm.Account, appId)).Refusal is { } absent) return absent;
        var floors = await accounts.FloorsAsync(realm.Account);
        return (await lists.PageAsync<Entity>(ListOf(realm.Account, appId), query, entity => realm.Reaches(entity.Id)))
            .Map(entity => EntityView.Of(entity, floors));
    }

    public IAsyncEnumerable<Entity> AllAsync(Realm realm) => AllAsync(realm.Account).Where(entity => realm.Reaches(entity.Id));

    public IAsyncEnumerable<Entity> AllAsync(AccountId account) =>
        store.ScanAsync(account.Partition, KeyRange.Prefix(Entity.RowKeyOf(""))).Select(row => row.As<Entity>());

    public async Task<Result<EntityReply>> UpdateAsync(Caller caller, MerchantId appId, MerchantId id, EntityChanges changes)
    {
        var floors = await accounts.FloorsAsync(caller.Account);
        var rowKey = Entity.RowKeyOf(id.Key);
        var updated = await writer.WriteOnceAsync<Entity>(caller.Account.Partition, caller.Operation, async transaction =>
        {
            if (await transaction.ReadAsync<Entity>(rowKey) is not { } before || before.AppId != appId || !caller.Realm.Reaches(id))
                return Absent;
            if (before.WasEverApproved && !caller.Realm.IsLive)
                return Refusal.Forbidden("live_key_required", "This entity has been approved, so a test key cannot change it.");
            if (!changes.ApplyTo(before, changes.Name ?? before.Facts.Name, floors).IsOk(out var entity, out var refusal)) return refusal;
            return await transaction.SaveAsync(before, entity, caller.Operation.By);
        });
        return updated.Map(entity => new EntityReply(EntityView.Of(entity, floors)));
    }

    /// <summary>For an owner who did not want a change. The old destination goes back to review, and will not have to cool off.</summary>
    public Task<Result<Entity>> StopDestinationChangeAsync(Caller caller, MerchantId id) =>
        writer.WriteOnceAsync<Entity>(caller.Account.Partition, caller.Operation, async transaction =>
        {
            if (await transaction.ReadAsync<Entity>(Entity.RowKeyOf(id.Key)) is not { } entity) return Absent;
            if (!entity.HasUnprovenDestinationAt(transaction.Now))
                return Refusal.InvalidState("No change of destination is waiting. To change it again, edit the entity.");
            var stopped = entity.ProvenDestination is { } proven
                ? entity.With(entity.Facts with { Destination = proven })
                : entity with
                {
                    KycStatus = KycStatus.Rejected,
                    KycReason = "An owner stopped the change of destination. Enter the right one.",
                    FactsRevision = entity.FactsRevision + 1,
                };
            return await transaction.SaveAsync(entity, stopped, caller.Operation.By);
        });

    /// <summary>For the <c>entity_ids</c> of a key or a user.</summary>
    public static async Task<Refusal?> WhyNotKnownAsync(IRows account, IEnumerable<MerchantId>? ids)
    {
        foreach (var id in ids ?? [])
        {
            if (await account.ReadAsync<Entity>(Entity.RowKeyOf(id.Key)) is null)
                return Refusal.BadField("entity_ids", $"must be entities of this account, and {id} is not");
        }

        return null;
    }

    /// <summary>Called before a bill is made. Gives the entity as it is once its currency can no longer change.</summary>
    public async Task<Entity> FixCurrencyAsync(AccountId account, Entity entity)
    {
        if (entity.HasBills) return entity;
        var rowKey = Entity.RowKeyOf(entity.Id.Key);
        var current = await writer.WriteAsync<Entity>(account.Partition, async transaction =>
        {
            var latest = (await transaction.ReadAsync<Entity>(rowKey))! with { HasBills = true };
            transaction.Put(rowKey, latest);
            return latest;
        });
        return current.Value;
    }

    private static ListName ListOf(AccountId account, MerchantId? appId) =>
        appId is null ? account.List("entities") : account.List("entities").Where("app", appId.Key);
}
