using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>What a new bill is for.</summary>
/// <param name="ExternalId">That of the Lipa Number, invoice or request whose bill it is. Webhooks show it.</param>
/// <param name="FeeBearer">By default, its entity's.</param>
public sealed record BillDraft(
    string Name, string Memo, Money MerchantAmount, Metadata Metadata, string? ExternalId = null, FeeBearer? FeeBearer = null);

/// <summary>Makes bills, each with its Lipa Number.</summary>
[Service]
public sealed class BillActions(
    Writer writer, AccountActions accounts, EntityActions entities, NumberDirectory numbers, ExternalIds externalIds, BillFinder bills,
    Budgets budgets, Clock clock, Stamps stamps)
{
    public async Task<Result<TillAliasReply>> IssueAsync(Caller caller, NewTillAlias request)
    {
        var (realm, book) = (caller.Realm, BookId.Of(caller.Realm, request.EntityId));
        if (await writer.EarlierResultAsync<Bill>(book.Partition, caller.Operation) is { } earlier)
            return new TillAliasReply(bills.View(realm, earlier));
        var problems = new Problems();
        if (request.ExpiresAt <= clock.Now) problems.Add(nameof(request.ExpiresAt), "must be in the future");
        if (!(await PayeeAsync(realm, request.AppId, request.EntityId, request.Currency, problems)).IsOk(out var entity, out var refusal))
            return refusal;

        if (await bills.WhyNotCustomerAsync(realm, request.CustomerId) is { } unknown) return unknown;
        var wanted = new ObjectId(Bill.Kind, book.Key, stamps.Next());
        if (!(await externalIds.ReserveAsync<Bill>(caller, request.ExternalId, wanted, Taken)).IsOk(out var id, out refusal))
            return refusal;
        var draft = new BillDraft(
            request.Name, request.Memo, request.MerchantAmount.In(request.Currency).Value, request.Metadata ?? Metadata.Empty,
            request.ExternalId, request.FeeBearer);
        if (!(await DrawUpAsync(realm, entity, draft, id)).IsOk(out var bill, out refusal)) return refusal;

        bill = bill with { ExpiresAt = request.ExpiresAt, Phone = request.Phone, DueOn = request.DueOn, CustomerId = request.CustomerId };
        var issued = await writer.WriteOnceAsync<Bill>(book.Partition, caller.Operation, async transaction =>
            bill.ExternalId is not null && await transaction.ReadAsync<Bill>(id.RowKey) is { } existing ? Taken(existing)
            : await transaction.AddAsync(realm, bill) is { } lost ? lost
            : bill);
        return issued.Map(made => new TillAliasReply(bills.View(realm, made)));

        Refusal Taken(Bill existing) => ExternalIds.Taken("till_alias", $"Lipa Number {existing.Number}", bills.View(realm, existing));
    }

    /// <summary>The entity that a new bill may be made for, once its currency can no longer change.</summary>
    /// <param name="currency">If given, it must be the entity's.</param>
    /// <param name="problems">Any that the caller has found, so that all are named at once.</param>
    /// <param name="collects">False for what takes in no money, and so goes on while collections are paused.</param>
    public async Task<Result<Entity>> PayeeAsync(
        Realm realm, MerchantId app, MerchantId id, Currency? currency = null, Problems? problems = null, bool collects = true)
    {
        problems ??= new Problems();
        if (!(await entities.FindAsync(realm, id, app)).IsOk(out var entity, out var refusal)) return refusal;
        if (collects && await accounts.StopsCollectionsAsync(realm.Account, id)) return Pause.Suspended;
        if ((entity.GateFor(realm) ?? Check()) is { } refused) return refused;
        entity = await entities.FixCurrencyAsync(realm.Account, entity);
        return Check() is { } changedMeanwhile ? changedMeanwhile : entity;

        Refusal? Check()
        {
            if (currency is not null && currency != entity.PayoutCurrency)
                problems.Add(nameof(currency), $"must be the entity's payout_currency, {entity.PayoutCurrency}");
            return problems.Refusal;
        }
    }

    /// <summary>
    /// Takes a Lipa Number and works out the fee. The caller stores the bill, with <see cref="BillTransactions.AddAsync"/>.
    /// </summary>
    public async Task<Result<Bill>> DrawUpAsync(Realm realm, Entity entity, BillDraft draft, ObjectId? id = null)
    {
        if (!realm.IsLive && await budgets.SpendAsync(realm.Account, BudgetKind.TestNumbers) is { } usedUp) return usedUp;
        id ??= new ObjectId(Bill.Kind, entity.Id.Key, stamps.Next());
        var floors = accounts.FloorsAsync(realm.Account);
        var number = await numbers.IssueAsync(new BillAddress(id.BookIn(realm), id), entity.Facts.Name);
        return Price(entity, await floors, draft, id).IsOk(out var bill, out var refusal)
            ? number.Map(issued => bill with { Number = issued })
            : refusal;
    }

    /// <summary>
    /// For what will be billed later, and so must be refused now if its fee would use it up. Gives a check that reads no storage.
    /// </summary>
    public async Task<Func<Money, Refusal?>> AmountCheckAsync(Realm realm, Entity entity, FeeBearer? bearer = null)
    {
        var (floors, id) = (await accounts.FloorsAsync(realm.Account), new ObjectId(Bill.Kind, entity.Id.Key, stamps.Next()));
        return amount => Price(entity, floors, new BillDraft("", "", amount, Metadata.Empty, FeeBearer: bearer), id).Refusal;
    }

    /// <summary>Gives the bill without its number.</summary>
    private static Result<Bill> Price(Entity entity, Terms floors, BillDraft draft, ObjectId id)
    {
        var zero = Money.Zero(draft.MerchantAmount.Currency);
        var terms = entity.TermsIn(zero.Currency, floors);
        var bill = new Bill(
            id, new LipaNumber(""), entity.AppId, entity.Id, entity.Facts.Name, draft.Name, draft.Memo,
            MerchantAmount: zero, Total: zero, terms.FeePercent, AmountPaid: zero, draft.Metadata)
        {
            ExternalId = draft.ExternalId,
            Totals = new BillTotals(terms.FixedFeeIn(zero.Currency), Cash: zero, Returned: zero),
        };
        return bill.IsStanding ? bill : bill.PricedAt(draft.MerchantAmount, draft.FeeBearer ?? entity.FeeBearer);
    }
}
