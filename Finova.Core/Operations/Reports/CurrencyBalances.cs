using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

public sealed record CurrencyBalanceView(
    Currency Currency, string Available, string Reserved, string InTransit, string Excess, string Transferring, string PaidOut,
    bool Livemode);

public sealed record CurrencyBalanceReply(CurrencyBalanceView Account);

/// <summary>An account's balances across its entities, for each currency apart.</summary>
[Service]
public sealed class CurrencyBalances(AccountBooks books)
{
    /// <summary>The currencies that its entities are paid in, and any other that it has had money in.</summary>
    public async Task<Page<CurrencyBalanceView>> ListAsync(Realm realm)
    {
        var all = await books.OfAsync(realm);
        var used = all.SelectMany(book => book.Book.Balances.Select(posting => posting.Amount.Currency).Append(book.Entity.PayoutCurrency));
        return new([.. Currency.All.Intersect(used).Select(currency => Sum(all, currency, realm))], NextCursor: null);
    }

    public async Task<Result<CurrencyBalanceReply>> GetAsync(Realm realm, Currency currency) =>
        new CurrencyBalanceReply(Sum(await books.OfAsync(realm), currency, realm));

    private static CurrencyBalanceView Sum(List<EntityBook> all, Currency currency, Realm realm)
    {
        return new(
            currency, Of(LedgerAccount.Available), Of(LedgerAccount.Reserved), Of(LedgerAccount.InTransit), Of(LedgerAccount.Excess),
            Of(LedgerAccount.Transferring), Of(LedgerAccount.PaidOut), realm.IsLive);

        string Of(LedgerAccount account) => all.SelectMany(book => book.Book.Balances).Of(account, currency).Text;
    }
}
