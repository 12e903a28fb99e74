using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

[Service]
public sealed class BillFinder(
    IStore store, Lists lists, NumberDirectory numbers, ExternalIds externalIds, BillOwners owners, OpenBills open, Clock clock,
    Settings settings)
{
    public static readonly Refusal Absent = Refusal.NotFound("Lipa Number");

    public static ListName ListOf(Realm realm) => realm.List("bills");

    public static ListName ByMemo(Realm realm, string memo) => ListOf(realm).Where("memo", memo.Trim().ToLowerInvariant());

    public static ListName ByCustomer(Realm realm, ObjectId customer) => ListOf(realm).Where("customer", customer.ToString());

    public TillAliasView View(Realm realm, Bill bill) => TillAliasView.Of(bill, realm, clock.Now, settings.LipaNumbers);

    public Task<Bill?> FindAsync(Realm realm, ObjectId id) => store.ReadAsync<Bill>(id.BookIn(realm).Partition, id.RowKey);

    /// <summary>Finds a bill in any account. A number whose request failed after claiming it stands for nothing.</summary>
    public async Task<(BookId Book, Bill Bill)?> FindAsync(Mode mode, LipaNumber number) =>
        await numbers.FindAsync(mode, number) is { } address && await FindAsync(address.Book.Realm, address.BillId) is { } bill
            && bill.Number == number
            ? (address.Book, bill)
            : null;

    public async Task<Result<Bill>> FindAsync(Realm realm, LipaNumber number) =>
        await FindAsync(realm.Mode, number) is { } found && found.Book.Realm == realm && realm.Reaches(found.Bill.EntityId)
            ? found.Bill
            : Absent;

    public async Task<Result<Bill>> FindAsync(Realm realm, IBillChoice choice)
    {
        if (choice is { Alias: not null, InvoiceId: not null }) return Refusal.BadField("invoice_id", "does not go with alias");
        if (choice.InvoiceId is not { } id)
        {
            return choice.Alias is null
                ? Refusal.BadField("alias", "is required, unless invoice_id is given")
                : await FindAsync(realm, choice.Alias);
        }

        if (owners.Of(id)?.FindBillAsync(realm, id) is not { } finding) return Refusal.NotFound("invoice");
        return (await finding).IsOk(out var billId, out var refusal) ? (await FindAsync(realm, billId))! : refusal;
    }

    public async Task<Result<TillAliasReply>> GetAsync(Realm realm, LipaNumber number) =>
        (await FindAsync(realm, number)).IsOk(out var bill, out var absent)
            ? new TillAliasReply(View(realm, bill) with { AmountReturned = (await ReturnedAsync(realm, bill)).Text })
            : absent;

    public async Task<Money> ReturnedAsync(Realm realm, Bill bill)
    {
        var query = new PageQuery { Limit = 100 };
        return bill.AmountReturned ?? Money.Sum(
            await Lists.AllAsync(query, () => lists.PageAsync<Payment>(PaymentFinder.ByNumber(realm, bill.Number), query))
                .Select(payment => payment.ReturnedByEntity).ToListAsync(),
            bill.Currency);
    }

    public async Task<Page<TillAliasView>> ListAsync(Realm realm, TillAliasQuery query)
    {
        var now = clock.Now;
        var page = query.ExternalId is { } externalId
                ? query.PageOf([await externalIds.FindAsync<Bill>(realm, Bill.Kind, externalId)], Matches)
            : query.Status is BillFilter.Open or BillFilter.Unpaid or BillFilter.Partial
                && await open.PageAsync(realm, query, Matches) is { } indexed
                ? indexed
            : query.EntityId is { } entity
                ? await lists.PageAsync<Bill>(BookId.Of(realm, entity).Partition, Bill.Kind + ":", query, Matches)
            : await lists.PageAsync<Bill>(query.AppId is { } app ? ListOf(realm).Where("app", app.Key) : ListOf(realm), query, Matches);
        return page.Map(bill => View(realm, bill));

        bool Matches(Bill bill) =>
            (query.AppId ?? bill.AppId) == bill.AppId && (query.EntityId ?? bill.EntityId) == bill.EntityId
            && (query.Status is null
                || (query.Status == BillFilter.Open ? bill.IsActiveAt(now) : $"{query.Status}" == $"{bill.StatusAt(now)}"));
    }

    internal async Task<Refusal?> WhyNotCustomerAsync(Realm realm, ObjectId? id) =>
        id is null || (id is { Kind: "cus", BookKey: BookId.CustomersKey }
            && await store.ReadAsync(id.BookIn(realm).Partition, id.RowKey) is not null)
            ? null
            : Refusal.BadField("customer_id", $"is not that of a customer in {realm.Mode.Name()} mode");
}
