using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary>The figures of the operator's position, in the order in which they add up to the cash.</summary>
public enum PositionFigure { OwedToEntities, OwedByOverdrawn, Suspense, FeesEarned, Exchange, ProviderCosts, FeesWithdrawn }

/// <summary>One book's balances at the end of a day.</summary>
public sealed record BookPosition(BookId Id, string Name, IReadOnlyList<Posting> Balances)
{
    public Money Of(PositionFigure figure, Currency currency)
    {
        var (isOperator, zero) = (Id == BookId.Operator(Id.Realm.Mode), Money.Zero(currency));
        var overdrawn = (-Balance(LedgerAccount.Available)).AtLeastZero();
        var held = StatementLine.OwedIn(Balances, currency) + overdrawn;
        return figure switch
        {
            PositionFigure.OwedToEntities when !Id.IsPlatform => held,
            PositionFigure.OwedByOverdrawn => overdrawn,
            PositionFigure.Suspense when Id.IsPlatform && !isOperator => held,
            PositionFigure.FeesEarned when !isOperator =>
                Balance(LedgerAccount.Fees) + Balance(LedgerAccount.ExchangeMargin) + Balance(LedgerAccount.Rounding),
            PositionFigure.Exchange => Balance(LedgerAccount.Exchange),
            PositionFigure.ProviderCosts => Balance(LedgerAccount.ProviderCosts),
            PositionFigure.FeesWithdrawn when isOperator => Balance(LedgerAccount.PaidOut) + Balance(LedgerAccount.ChargedBack),
            _ => zero,
        };

        Money Balance(LedgerAccount account) => Balances.Of(account, currency);
    }
}

/// <summary>All books at the end of a day.</summary>
public sealed record Position(Mode Mode, DateOnly Day, IReadOnlyList<BookPosition> Books)
{
    public IEnumerable<Currency> Currencies =>
        Currency.All.Intersect(Books.SelectMany(book => book.Balances).Select(posting => posting.Amount.Currency).Append(Currency.Tzs));

    public static bool LowersCash(PositionFigure figure) =>
        figure is PositionFigure.OwedByOverdrawn or PositionFigure.ProviderCosts or PositionFigure.FeesWithdrawn;

    public Money Of(PositionFigure figure, Currency currency) => Money.Sum(Books.Select(book => book.Of(figure, currency)), currency);

    /// <summary>What all of the operator's bank and float accounts should hold together.</summary>
    public Money Cash(Currency currency) =>
        Money.Sum(Enum.GetValues<PositionFigure>().Select(figure => LowersCash(figure) ? -Of(figure, currency) : Of(figure, currency)),
            currency);

    /// <summary>
    /// The fees that are really there, before costs and withdrawals. What overdrawn entities owe, and a currency that was paid out
    /// without being bought, have been paid from them.
    /// </summary>
    public Money FeesInHand(Currency currency) =>
        Of(PositionFigure.FeesEarned, currency) - Of(PositionFigure.OwedByOverdrawn, currency) - (-Of(PositionFigure.Exchange, currency))
            .AtLeastZero();

    /// <param name="own">The operator's book, whose fees account has had every cost and withdrawal taken from it.</param>
    public Money Withdrawable(Currency currency, IReadOnlyList<Posting> own) =>
        (FeesInHand(currency) + own.Of(LedgerAccount.Fees, currency)).AtLeastZero().RoundDownToPayable();
}

/// <summary>Reads at most two rows of each book, and no entry.</summary>
[Service]
public sealed class Positions(AccountActions accounts, EntityActions entities, Closings closings)
{
    private const int AtOnce = 25;

    public async Task<Position> AtEndOfAsync(Mode mode, DateOnly day)
    {
        List<BookPosition> books = [];
        await foreach (var some in BooksAsync(mode).Chunk(AtOnce))
        {
            books.AddRange(await Task.WhenAll(some.Select(async book =>
                new BookPosition(book.Id, book.Name, (await closings.AtEndOfAsync(book.Id, day)).Balances))));
        }
        return new(mode, day, books.FindAll(book => book.Balances.Count > 0));
    }

    public async IAsyncEnumerable<(BookId Id, string Name, Account? Account)> BooksAsync(Mode mode)
    {
        yield return (BookId.Suspense(mode), "Suspense", null);
        yield return (BookId.Operator(mode), "Finova's own", null);
        var query = new PageQuery { Limit = 100 };
        await foreach (var some in Lists.AllAsync(query, () => accounts.ListAsync(query)).Chunk(AtOnce))
        {
            var all = await Task.WhenAll(some.Select(account => entities.AllAsync(account.Id).ToListAsync().AsTask()));
            foreach (var (account, entity) in some.Zip(all).SelectMany(pair => pair.Second, (pair, entity) => (pair.First, entity)))
                yield return (BookId.Of(new Realm(account.Id, mode), entity.Id), $"{entity.Facts.Name} ({account.Name})", account);
        }
    }
}
