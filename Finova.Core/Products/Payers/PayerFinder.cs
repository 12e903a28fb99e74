using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

[Service]
public sealed class PayerFinder(IStore store, Lists lists, Claims claims, Settings settings, PublicUrl publicUrl, Clock clock) : IBillOwner
{
    public static readonly Refusal Absent = Refusal.NotFound("payer account");

    internal const string ClaimKind = "payer-page";

    internal const int CodeLength = 16;

    public string IdKind => PayerAccount.Kind;

    public Refusal WhyNotClosed => Refusal.InvalidState("This is a payer account's standing number. Change one of its bills instead.");

    public Refusal WhyNoCash =>
        Refusal.InvalidState("Cash cannot be credit, since Finova does not hold it. Record it on one of the account's bills.");

    public Task<Result<PayerAccount>> FindAsync(Realm realm, ObjectId id) =>
        store.FindAsync<PayerAccount>(realm, PayerAccount.Kind, id, Absent);

    /// <summary>Finds one in any account, by its page's code.</summary>
    public async Task<PayerAccount?> FindAsync(string shortCode) =>
        Base32.IsValid(shortCode, CodeLength) && await claims.FindAsync<RowAddress>(ClaimKind, shortCode, GroupOf(shortCode)) is { } owner
        && await store.ReadAsync<PayerAccount>(owner.Partition, owner.Key) is { } payer && payer.ShortCode == shortCode
            ? payer
            : null;

    public async Task<PayerBalance> BalanceAsync(PayerAccount payer)
    {
        var book = new StoredRows(store, payer.Book.Partition);
        var standing = (await book.ReadAsync<Bill>(payer.BillId.RowKey))!;
        var credit = Money.Sum((await payer.CreditAsync(book)).Select(payment => payment.Excess), standing.Currency);
        return new(payer, standing, await payer.OpenBillsAsync(book, clock.Now), credit);
    }

    public async Task<PayerAccountView> ViewAsync(PayerAccount payer) => (await BalanceAsync(payer)).View(settings, publicUrl);

    public async Task<Result<PayerAccountReply>> GetAsync(Realm realm, ObjectId id) =>
        (await FindAsync(realm, id)).IsOk(out var payer, out var absent) ? new PayerAccountReply(await ViewAsync(payer)) : absent;

    public Task<Page<PayerAccount>> PageAsync(Realm realm, PayerAccountQuery query) =>
        lists.PageAsync<PayerAccount>(
            query.CustomerId is { } customer ? ByCustomer(realm, customer) : query.EntityId is { } entity ? ByEntity(realm, entity)
                : All(realm),
            query, payer => (query.EntityId ?? payer.EntityId) == payer.EntityId);

    public async Task<Page<PayerAccountView>> ListAsync(Realm realm, PayerAccountQuery query)
    {
        var page = await PageAsync(realm, query);
        return new(await Task.WhenAll(page.Data.Select(ViewAsync)), page.NextCursor);
    }

    public async Task<(string Name, Money Due)> DescribeAsync(Realm realm, Bill bill)
    {
        var balance = await BalanceAsync((await FindAsync(realm, bill.OwnedBy!)).Value);
        var customer = await store.ReadAsync<Customer>(BookId.Customers(realm).Partition, balance.Payer.CustomerId.RowKey);
        return (customer!.Contact.Name, balance.ToPay);
    }

    /// <summary>Money that is moved to the number only becomes credit. Money that arrives is applied too.</summary>
    public async Task FollowPaymentAsync(Transaction transaction, Bill bill, Payment payment)
    {
        await transaction.NoteCreditAsync(payment);
        if (payment.SourcePaymentId is null) transaction.Start(new ApplyCredit(bill.OwnedBy!));
    }

    internal static ListName All(Realm realm) => realm.List("payer-accounts");

    internal static ListName ByCustomer(Realm realm, ObjectId customer) => All(realm).Where("customer", customer.ToString());

    internal static ListName ByEntity(Realm realm, MerchantId entity) => All(realm).Where("entity", entity.Key);

    /// <summary>Eight groups, so that an import's claims share commits.</summary>
    internal static string GroupOf(string shortCode) => $"{ClaimKind} {shortCode[0] % 8}";
}
