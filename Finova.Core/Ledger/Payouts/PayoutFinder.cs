using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed class PayoutQuery : PageQuery
{
    public MerchantId? EntityId { get; init; }
    public PayoutStatus? Status { get; init; }
}

[Service]
public sealed class PayoutFinder(IStore store, Lists lists, EntityActions entities, PayoutPurposes purposes)
{
    public static ListName ListOf(Realm realm, PayoutKind kind) => realm.List(kind.Name() + "s");

    /// <summary>The platform's holds those of every account.</summary>
    public static ListName StuckList(Realm realm) => realm.List("stuck-payouts");

    public static ListName RefundsOf(Realm realm, ObjectId payment) =>
        ListOf(realm, PayoutKind.Refund).Where("payment", payment.ToString());

    public async Task<IReadOnlyList<Payout>> RefundsOfAsync(Realm realm, ObjectId payment) =>
        (await lists.PageAsync<Payout>(RefundsOf(realm, payment), new PageQuery { Limit = 100 })).Data;

    public async Task<Result<Payout>> FindAsync(Realm realm, PayoutKind kind, ObjectId id) =>
        id.Kind == IdKindOf(kind) && await store.ReadAsync<Payout>(id.BookIn(realm).Partition, id.RowKey) is { } payout
            ? payout
            : Refusal.NotFound(kind.Name());

    public async Task<Result<Page<Payout>>> ListAsync(Realm realm, PayoutKind kind, PayoutQuery query)
    {
        if (query.EntityId is not { } entity) return await lists.PageAsync<Payout>(ListOf(realm, kind), query, Matches);
        if ((await entities.FindAsync(realm, entity)).Refusal is { } absent) return absent;
        return await lists.PageAsync<Payout>(BookId.Of(realm, entity).Partition, IdKindOf(kind) + ":", query, Matches);

        bool Matches(Payout payout) => (query.Status ?? payout.Status) == payout.Status;
    }

    public Task<Page<Payout>> StuckAsync(Realm realm, PageQuery query, Func<Payout, bool>? matches = null) =>
        lists.PageAsync<Payout>(StuckList(realm), query, payout => payout.IsStuck && matches?.Invoke(payout) != false);

    /// <summary>Across all accounts, for staff.</summary>
    public Task<Page<Payout>> StuckAsync(Mode mode, PageQuery query, Func<Payout, bool>? matches = null) =>
        StuckAsync(new Realm(AccountId.Platform, mode), query, matches);

    private string IdKindOf(PayoutKind kind) => purposes.Of(kind).IdKind;
}
