using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

public sealed record EntityBook(Entity Entity, Book Book)
{
    public Money Balance(LedgerAccount account) => Book.Balances.Of(account, Entity.PayoutCurrency);

    /// <summary>Null if it settles only on request, or has nothing to settle.</summary>
    public DateTimeOffset? NextSettlementAt =>
        Book.Plan is { } plan && Balance(LedgerAccount.Available).RoundDownToPayable().IsPositive
            ? Entity.PayoutSchedule.NextAfter(plan.Since)
            : null;
}

/// <summary>Totals across books. No row holds one, since every payment would have to write it; each costs a read for each book.</summary>
[Service]
public sealed class AccountBooks(AccountActions accounts, EntityActions entities, Journal journal)
{
    public async Task<List<EntityBook>> OfAsync(Realm realm)
    {
        List<EntityBook> books = [];
        await foreach (var some in entities.AllAsync(realm).Chunk(25))
        {
            books.AddRange(await Task.WhenAll(
                some.Select(async entity => new EntityBook(entity, await journal.BookAsync(BookId.Of(realm, entity.Id))))));
        }

        return books;
    }

    /// <summary>Each account's balances, after the operator's two books. Accounts with none are left out.</summary>
    public async Task<List<(string Name, Posting[] Balances)>> TrialBalanceAsync(Mode mode)
    {
        List<(string Name, Posting[] Balances)> lines =
        [
            ("Suspense", [.. (await journal.BookAsync(BookId.Suspense(mode))).Balances]),
            ("Finova's own money", [.. (await journal.BookAsync(BookId.Operator(mode))).Balances]),
        ];
        var query = new PageQuery { Limit = 100 };
        await foreach (var account in Lists.AllAsync(query, () => accounts.ListAsync(query)))
            lines.Add((account.Name, (await OfAsync(new Realm(account.Id, mode))).SelectMany(book => book.Book.Balances).Net()));
        return lines.FindAll(line => line.Balances.Length > 0);
    }
}
