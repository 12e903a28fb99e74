namespace Finova.Core.Payouts;

/// <summary>Stores a payout together with the entry that its new state calls for, so the two cannot disagree.</summary>
public static class PayoutTransactions
{
    public static void Open(this Transaction transaction, Payout payout, string description)
    {
        var kind = payout.Kind switch
        {
            PayoutKind.Settlement => EntryKind.Settlement,
            PayoutKind.Refund => EntryKind.Refund,
            _ => EntryKind.TransferPayout,
        };
        transaction.Post(kind, payout.Id.ToString(), description,
            [.. payout.Sources.Select(source => source with { Amount = -source.Amount }), new(LedgerAccount.InTransit, payout.Amount)]);
        transaction.Add(payout.Id.RowKey, transaction.Track(wasStuck: false, payout));
        if (payout.Recipient is null) transaction.List(PayoutFinder.ListOf(payout.Realm, payout.Kind), payout.Stamp, payout.Id.RowKey);
        transaction.Start(new DrivePayout(payout.Id, payout.Round));
        transaction.Publish(payout);
    }

    public static async Task<Payout> UpdateAsync(this Transaction transaction, Payout before, Payout after)
    {
        if (after.HeldIn != before.HeldIn)
        {
            var from = new Posting(
                before.HeldIn ?? throw new InvalidOperationException($"{after.Id} has already returned its money."), -after.Amount);
            var description = $"{after.Kind} {after.Status.Name()}";
            if (after.HeldIn is { } to)
                transaction.Post(EntryKind.PayoutPaid, after.Id.ToString(), description, from, new(to, after.Amount));
            else transaction.Post(EntryKind.PayoutReturned, after.Id.ToString(), description, [from, .. after.Sources]);
            if (after is { HeldIn: null, Refund: not null })
            {
                await (after.Book.IsSuspense
                    ? CaseResolving.ReopenAsync(transaction, after)
                    : Refunding.UndoAsync(transaction, after));
            }
            if (after is { Refund: not null, Book.IsSuspense: false })
                await transaction.FollowRefundAsync(after);
        }
        after = await transaction.FollowDisputeAsync(before, after);
        if (after.Round != before.Round) transaction.Start(new DrivePayout(after.Id, after.Round));
        if (after.Status != before.Status) transaction.Publish(after);
        after = transaction.Track(before.IsStuck, after);
        transaction.Put(after.Id.RowKey, after);
        if (after.Recipient is not null && after.Status != before.Status) await transaction.FollowRecipientAsync(before, after);
        return after;
    }

    /// <summary>Takes in a report, and has staff told if it contradicts what is known.</summary>
    public static Payout Hear(this Transaction transaction, Payout payout, PayoutReport report)
    {
        var (heard, isContradiction) = payout.Hear(report);
        if (isContradiction)
        {
            transaction.Start(new OpenCase(payout.Realm.Mode, CaseReason.PayoutContradiction,
                $"Reference {report.Reference} of {payout.Id} in account {payout.Realm.Account} was reported {report.Status.Name()}, against what was known."));
        }
        return heard;
    }

    private static Payout Track(this Transaction transaction, bool wasStuck, Payout payout)
    {
        if (wasStuck == payout.IsStuck) return payout;
        foreach (var list in new[] { payout.Realm, BookId.Suspense(payout.Realm.Mode).Realm }.Distinct().Select(PayoutFinder.StuckList))
        {
            if (wasStuck) transaction.Unlist(list, payout.Stamp, payout.Id.RowKey, payout.TimesStuck);
            else transaction.List(list, payout.Stamp, payout.Id.RowKey, payout.TimesStuck + 1);
        }
        return wasStuck ? payout : payout with { TimesStuck = payout.TimesStuck + 1 };
    }
}
