namespace Finova.Core.Payouts;

public sealed class PayoutQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public PayoutStatus? Status { get; init; }
}

public sealed class PayoutFinder(IStore store, Lists lists, EntityRegistry entities)
{
    public static ListName ListOf(Realm realm, PayoutKind kind) => realm.List(kind.Name() + "s");

    public static ListName StuckList(Mode mode) => new Realm(AccountId.Platform, mode).List("stuck-payouts");

    public async Task<Result<Payout>> FindAsync(Realm realm, PayoutKind kind, ObjectId id) =>
        id.Kind == IdKindOf(kind) && await store.ReadAsync<Payout>(id.BookIn(realm).Partition, id.RowKey) is { } payout ? payout : Refusal.NotFound(kind.Name());

    public async Task<Result<Page<Payout>>> ListAsync(Realm realm, PayoutKind kind, PayoutQuery query)
    {
        if (query.EntityId is not { } entity) return await lists.PageAsync<Payout>(ListOf(realm, kind), query, Matches);
        if ((await entities.FindAsync(realm.Account, entity)).Refusal is { } absent) return absent;
        return await lists.PageAsync<Payout>(BookId.Of(realm, entity).Partition, IdKindOf(kind) + ":", query, Matches);

        bool Matches(Payout payout) => (query.Status ?? payout.Status) == payout.Status;
    }

    /// <summary>Across all accounts, for staff.</summary>
    public Task<Page<Payout>> StuckAsync(Mode mode, PageQuery query, Func<Payout, bool>? matches = null) =>
        lists.PageAsync<Payout>(StuckList(mode), query, payout => payout.IsStuck && matches?.Invoke(payout) != false);

    private static string IdKindOf(PayoutKind kind) => kind == PayoutKind.Settlement ? Payout.SettlementKind : Payout.RefundKind;
}
