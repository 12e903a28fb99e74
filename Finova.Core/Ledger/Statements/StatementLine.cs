using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The figures of a statement. Each line counts in one.</summary>
public enum StatementFigure { Collected, Fees, Refunds, Chargebacks, Transfers, PaidOut, Other }

/// <summary>One change to what Finova owes an entity. An entry gives none, one or several.</summary>
/// <param name="Change">Positive if the entity is owed more.</param>
public sealed record StatementLine(Entry Entry, StatementFigure Figure, Money Change, Money Balance)
{
    private static readonly LedgerAccount[] OwedAccounts =
        [LedgerAccount.Available, LedgerAccount.Reserved, LedgerAccount.InTransit, LedgerAccount.Excess, LedgerAccount.Transferring];

    private static readonly LedgerAccount[] ConversionAccounts = [LedgerAccount.Exchange, LedgerAccount.ExchangeMargin,
        LedgerAccount.Rounding];

    /// <summary>For a payout, the reference by which a bank knows it. Otherwise its entry's.</summary>
    public string Reference { get; init; } = Entry.Reference;

    public bool IsPayout => Figure is StatementFigure.PaidOut or StatementFigure.Refunds or StatementFigure.Transfers;

    public string Description => (Figure, Change.IsPositive) switch
    {
        (StatementFigure.Collected, _) => Entry.Description,
        (StatementFigure.Fees, false) => $"Service fee: {Entry.Description}",
        (StatementFigure.Fees, true) => $"Service fee returned: {Entry.Description}",
        (StatementFigure.PaidOut, var isBack) => isBack ? "Payout returned" : "Paid out to you",
        (StatementFigure.Refunds, var isBack) => isBack ? "Refund returned" : "Refund to a payer",
        (StatementFigure.Transfers, var isBack) => isBack ? "Transfer returned" : "Transfer",
        (StatementFigure.Chargebacks, var isBack) => $"Chargeback{(isBack ? " reversed" : "")}: {Entry.Description}",
        _ => Entry.Description,
    };

    /// <summary>All that Finova holds for the entity, wherever in the book it is.</summary>
    public static Money OwedIn(IReadOnlyList<Posting> postings, Currency currency) => Sum(postings, OwedAccounts, currency);

    public static IEnumerable<StatementLine> Of(Entry entry, Currency currency)
    {
        var whole = OwedIn(entry.Postings, currency);
        var balance = OwedIn(entry.Balances, currency) - whole;
        var parts = PartsOf(entry, currency, whole).ToList();
        parts.Add((StatementFigure.Other, whole - Money.Sum(parts.Select(part => part.Change), currency)));
        foreach (var (figure, change) in parts.Where(part => !part.Change.IsZero))
        {
            yield return new(entry, figure, change,
            balance += change);
        }
    }

    private static Money Sum(IReadOnlyList<Posting> postings, LedgerAccount[] accounts, Currency currency) =>
        Money.Sum(accounts.Select(account => postings.Of(account, currency)), currency);

    /// <summary>What the entry's other side is: each account outside those that are owed stands for one figure.</summary>
    private static IEnumerable<(StatementFigure Figure, Money Change)> PartsOf(Entry entry, Currency currency, Money whole)
    {
        var ofPayout = entry.Reference.Split('_')[0] switch
        {
            Payout.RefundKind => StatementFigure.Refunds,
            Payout.RecipientKind => StatementFigure.Transfers,
            _ => StatementFigure.PaidOut,
        };
        switch (entry.Kind)
        {
            case EntryKind.PaidAfterFailure:
                yield return (ofPayout, whole);
                break;
            case EntryKind.Chargeback or EntryKind.ChargebackReversed:
                yield return (StatementFigure.Chargebacks, Out(LedgerAccount.ChargedBack));
                break;
            case EntryKind.PayoutPaid or EntryKind.PayoutReturned or EntryKind.TransferPayout:
                yield return (ofPayout, Out(LedgerAccount.PaidOut));
                // Money that is converted for a recipient is owed in the other currency from then on.
                if (!Out(LedgerAccount.Transferring).IsZero) yield return (ofPayout, -Sum(entry.Postings, ConversionAccounts, currency));
                break;
            case not EntryKind.TransferReturned:
                yield return (StatementFigure.Collected, Out(LedgerAccount.Received) + Out(LedgerAccount.TakenByEntity));
                yield return (StatementFigure.Fees, Out(LedgerAccount.Fees));
                break;
        }

        Money Out(LedgerAccount account) => -entry.Postings.Of(account, currency);
    }
}
