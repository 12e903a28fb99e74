using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>A reserve is held on new collections, less those that have already gone back to their payers.</summary>
/// <param name="After">The entry of the last hold or batch. Payments up to it have had their reserve held.</param>
/// <param name="Returned">In minor units. It is negative if a refund that was counted before that entry has since come back.</param>
public sealed record ReserveBase(long After = 0, long Returned = 0)
{
    public ReserveBase With(Entry entry) => entry.Kind is EntryKind.ReserveHold or EntryKind.Settlement ? new(entry.Sequence) : this;
}

public static class ReserveBases
{
    /// <summary>What the next batch will hold its percentage of.</summary>
    public static Money CollectionsToReserve(this Book book, Currency currency) =>
        new Money(book.Unsettled.Collections - book.ReserveBase.Returned, currency).AtLeastZero();

    /// <summary>For money that leaves the entity and goes back to a payment's payer. Gives how much this spared, if any.</summary>
    internal static Money? SpareFromReserve(this Transaction transaction, Payment payment, Money returned)
    {
        var book = transaction.Book();
        var isNew = payment.TransferId is null && payment.Sequence > Math.Max(book.ReserveBase.After, book.Unsettled.After);
        var spared = Money.Min(Money.Min(returned, payment.MerchantAmount + payment.AppliedElsewhere),
            book.CollectionsToReserve(returned.Currency));
        if (!isNew || !spared.IsPositive) return null;
        transaction.ReserveAgain(-spared);
        return spared;
    }

    /// <summary>For a refund that was canceled or reversed. Otherwise a refund that is meant to fail would dodge the reserve.</summary>
    internal static void ReserveAgain(this Transaction transaction, Money amount)
    {
        var book = transaction.Book();
        var changed = book.ReserveBase with { Returned = book.ReserveBase.Returned - amount.Minor };
        transaction.Head = transaction.Head with { Book = book with { ReserveBase = changed } };
    }
}
