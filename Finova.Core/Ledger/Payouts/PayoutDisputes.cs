namespace Finova.Core.Payouts;

/// <summary>
/// A rail has said that it paid a reference which had failed. If that payout's money has since gone back to the book, or out
/// again, it must not be spent while staff find out. So what they might debit is held, in the commit that hears the report.
/// </summary>
internal static class PayoutDisputes
{
    public static readonly Refusal RefundInDoubt =
        Refusal.InvalidState("An earlier refund of this money may have been paid after all. Finova's staff are looking into it.");

    /// <summary>Brings what is held into line with the payout's new state, and gives the payout to store.</summary>
    public static async Task<Payout> FollowDisputeAsync(this Transaction transaction, Payout before, Payout after)
    {
        var inDoubt = PaymentsInDoubt(after);
        if (inDoubt == 0 && before.HeldForDispute is null) return after with { HeldForDispute = null };

        var cost = after.Recipient?.Price.Cost ?? after.Amount;
        var zero = Money.Zero(cost.Currency);
        var coveredByExcess = await MarkRefundedRowAsync(transaction, after, isInDoubt: inDoubt > 0);
        var toHold = await HasBalanceInAsync(transaction, after, cost.Currency)
            ? (new Money(cost.Minor * inDoubt, cost.Currency) - coveredByExcess).AtLeastZero()
            : zero;
        var change = toHold - (before.HeldForDispute ?? zero);
        if (!change.IsZero)
        {
            var (kind, description) = change.IsPositive
                ? (EntryKind.DisputeHold, "Held: a payout that had failed was reported paid")
                : (EntryKind.DisputeRelease, "No longer held for a disputed payout");
            transaction.Post(
                kind, after.Id.ToString(), description, new(LedgerAccount.Available, -change), new(LedgerAccount.InTransit, change));
        }
        return after with { HeldForDispute = inDoubt > 0 ? toHold : null };
    }

    /// <summary>How many times its amount may have been paid, beyond what the book has set aside or counts as paid.</summary>
    private static int PaymentsInDoubt(Payout payout)
    {
        if (!payout.IsFrozen) return 0;
        var reportedPaid = Math.Max(1, payout.Attempts.Count(attempt => attempt.IsDisputed));
        var isOwnMoneyIdle = payout.HeldIn == LedgerAccount.InTransit && !(payout.IsOpen && payout.Current.Sends > 0);
        return isOwnMoneyIdle ? reportedPaid - 1 : reportedPaid;
    }

    /// <summary>
    /// A refund's money may have gone back to excess, from where it could be refunded, accepted or assigned again. The mark forbids
    /// that. Gives how much of the refund is so kept safe.
    /// </summary>
    private static async Task<Money> MarkRefundedRowAsync(Transaction transaction, Payout payout, bool isInDoubt)
    {
        var zero = Money.Zero((payout.Recipient?.Price.Cost ?? payout.Amount).Currency);
        if (payout.Refund?.PaymentId.RowKey is not { } key) return zero;
        if (payout.Book.IsSuspense)
        {
            if (await transaction.ReadAsync<ExceptionCase>(key) is { } found)
                transaction.Put(key, found with { RefundsInDoubt = Marked(found.RefundsInDoubt) });
            return zero;
        }
        if (await transaction.ReadAsync<Payment>(key) is not { } payment) return zero;
        transaction.Put(key, payment with { RefundsInDoubt = Marked(payment.RefundsInDoubt) });
        return Money.Min(payout.Amount, payment.Excess).AtLeastZero();

        ObjectId[]? Marked(IReadOnlyList<ObjectId>? marks) => isInDoubt ? marks.With(payout.Id) : marks.Without(payout.Id);
    }

    /// <summary>A transfer can be in a currency of which its entity has no balance to hold.</summary>
    private static async Task<bool> HasBalanceInAsync(Transaction transaction, Payout payout, Currency currency)
    {
        if (payout.Book.IsSuspense) return false;
        var transferId = payout.Refund is { } refund
            ? (await transaction.ReadAsync<Payment>(refund.PaymentId.RowKey))?.TransferId
            : payout.Recipient?.TransferId;
        return transferId is null || (await transaction.ReadAsync<Transfer>(transferId.RowKey))?.BookCurrency == currency;
    }
}
