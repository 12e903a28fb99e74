using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Stores a payout together with the entry that its new state calls for, so the two cannot disagree.</summary>
[Service]
public sealed class PayoutRecorder(PayoutPurposes purposes)
{
    public void Open(Transaction transaction, Payout payout, string description)
    {
        var purpose = purposes.Of(payout.Kind);
        transaction.Post(purpose.OpeningEntry, payout.Id.ToString(), description,
            [.. payout.Sources.Select(source => source with { Amount = -source.Amount }), new(LedgerAccount.InTransit, payout.Amount)]);
        transaction.Add(payout.Id.RowKey, UpdateStuckLists(transaction, wasStuck: false, payout));
        if (purpose.HasOwnList) transaction.List(PayoutFinder.ListOf(payout.Realm, payout.Kind), payout.Stamp, payout.Id.RowKey);
        transaction.Start(new DrivePayout(payout.Id, payout.Round));
        purpose.Publish(transaction, payout);
    }

    public async Task<Payout> UpdateAsync(Transaction transaction, Payout before, Payout after)
    {
        var purpose = purposes.Of(after.Kind);
        if (after.HeldIn != before.HeldIn) MoveMoney(transaction, before, after);
        if (after.Round != before.Round) transaction.Start(new DrivePayout(after.Id, after.Round));
        if (after.Status != before.Status) purpose.Publish(transaction, after);
        after = UpdateStuckLists(transaction, before.IsStuck, after);
        transaction.Put(after.Id.RowKey, after);
        await purpose.FollowAsync(transaction, before, after);

        after = after with { HeldForDispute = await HoldForDisputeAsync(transaction, purpose, before, after) };
        transaction.Put(after.Id.RowKey, after);
        return after;
    }

    /// <summary>Takes in what a rail says, and has staff told if it contradicts what is known. The caller stores the result.</summary>
    public static Payout ApplyReport(Transaction transaction, Payout payout, PayoutReport report)
    {
        var (after, isContradiction) = payout.AfterReport(report);
        if (isContradiction)
        {
            transaction.Start(new OpenCase(payout.Realm.Mode, CaseReason.PayoutContradiction,
                $"Reference {report.Reference} of {payout.Id} in account {payout.Realm.Account} was reported {report.Status.Name()}, "
                + $"against what was known. It is for {payout.Amount.Written}. Decide it under Stuck payouts, and then close this case."));
        }
        return after;
    }

    private static void MoveMoney(Transaction transaction, Payout before, Payout after)
    {
        var heldIn = before.HeldIn ?? throw new InvalidOperationException($"{after.Id} has already returned its money.");
        var (from, description) = (new Posting(heldIn, -after.Amount), $"{after.Kind} {after.Status.Name()}");
        if (after.HeldIn is { } to) transaction.Post(EntryKind.PayoutPaid, after.Id.ToString(), description, from, new(to, after.Amount));
        else transaction.Post(EntryKind.PayoutReturned, after.Id.ToString(), description, [from, .. after.Sources]);
    }

    /// <summary>
    /// A rail may say that it paid a reference which had failed. If that payout's money has since gone back to the book, or out again,
    /// it must not be spent while staff find out. So what they might debit is held, in the commit that hears the report.
    /// Gives what is now held, or null if nothing is in doubt.
    /// </summary>
    private static async Task<Money?> HoldForDisputeAsync(Transaction transaction, IPayoutPurpose purpose, Payout before, Payout after)
    {
        var inDoubt = after.PaymentsInDoubt();
        if (inDoubt == 0 && before.HeldForDispute is null) return null;
        var toHold = await purpose.ExposureAsync(transaction, after, inDoubt);
        var change = before.HeldForDispute is { } held ? toHold - held : toHold;
        if (!change.IsZero)
        {
            var (kind, description) = change.IsPositive
                ? (EntryKind.DisputeHold, "Held: a payout that had failed was reported paid")
                : (EntryKind.DisputeRelease, "No longer held for a disputed payout");
            transaction.Post(
                kind, after.Id.ToString(), description, new(LedgerAccount.Available, -change), new(LedgerAccount.InTransit, change));
        }
        return inDoubt > 0 ? toHold : null;
    }

    /// <summary>Both its account's list and the platform's, which staff read.</summary>
    private static Payout UpdateStuckLists(Transaction transaction, bool wasStuck, Payout payout)
    {
        // Release 0.1 did not list one that waited for KYC.
        wasStuck &= payout.TimesStuck > 0;
        if (wasStuck == payout.IsStuck) return payout;
        foreach (var list in new[] { payout.Realm, BookId.Suspense(payout.Realm.Mode).Realm }.Distinct().Select(PayoutFinder.StuckList))
        {
            if (wasStuck) transaction.Unlist(list, payout.Stamp, payout.Id.RowKey, payout.TimesStuck);
            else transaction.List(list, payout.Stamp, payout.Id.RowKey, payout.TimesStuck + 1);
        }
        return wasStuck ? payout : payout with { TimesStuck = payout.TimesStuck + 1 };
    }
}
