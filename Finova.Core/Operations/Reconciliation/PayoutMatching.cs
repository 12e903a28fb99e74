using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <summary>Holds a statement of money out against the payouts, by their references.</summary>
[Service]
public sealed class PayoutMatching(IStore store, PayoutLog log, AccountActions accounts, EntityActions entities, Journal journal,
    Closings closings)
{
    private const int AccountsPerStep = 10;

    internal Task<List<Finding>> MatchAsync(ReconciliationRun run, IReadOnlyList<AggregatorRow> rows) =>
        Arrivals.EachAsync(rows, row => JudgeAsync(run.Mode, row));

    /// <summary>Finds, in a few accounts' journals, the payouts that were paid on the statement's days and are not on it.</summary>
    internal async Task<(ReconciliationRun Next, List<Finding> Found)> UnlistedAsync(ReconciliationRun run, HashSet<string> listed)
    {
        var cursor = run.Position.NextAccounts is { } next ? Cursor.Restore(next) : null;
        var page = await accounts.ListAsync(new PageQuery { Limit = AccountsPerStep, Cursor = cursor });
        List<BookId> books = cursor is null ? [BookId.Suspense(run.Mode), BookId.Operator(run.Mode)] : [];
        foreach (var account in page.Data)
        {
            books.AddRange(await entities.AllAsync(account.Id).Select(entity => BookId.Of(new Realm(account.Id, run.Mode), entity.Id))
                .ToListAsync());
        }

        var found = await Arrivals.EachAsync(books, book => UnlistedAsync(run, book, listed));
        var stage = page.NextCursor is null ? ReconciliationStage.Done : run.Stage;
        return (run with { Position = new(NextAccounts: page.NextCursor), Stage = stage }, [.. found.SelectMany(some => some)]);
    }

    private static Arrival Describe(Payout payout, string reference, DateTimeOffset at) => new(
        new Remittance(reference, "", new Amount(payout.Amount.Major), payout.Amount.Currency.Code, RemittanceResult.Success, null, null,
            null),
        at, payout.Realm.Account, payout.Id);

    private async Task<List<Finding>> UnlistedAsync(ReconciliationRun run, BookId id, HashSet<string> listed)
    {
        var book = await journal.BookAsync(id);
        var (before, after) = (await closings.AtEndOfAsync(id, book, run.From!.Value.AddDays(-1)),
            await closings.AtEndOfAsync(id, book, run.To!.Value));
        List<Finding> found = [];
        await foreach (var entry in journal.ScanAsync(id, before.Sequence + 1, after.Sequence).Where(entry =>
            entry.Kind == EntryKind.PayoutPaid))
        {
            var payout = (await store.ReadAsync<Payout>(id.Partition, ObjectId.Restore(entry.Reference).RowKey))!;
            if (payout.Status == PayoutStatus.Paid && !payout.Attempts.Any(attempt => listed.Contains(attempt.Reference)))
            {
                found.Add(new(FindingKind.MissingThere, null, Describe(payout, payout.Current.Reference, entry.At),
                    $"Sent by {payout.Current.Rail}."));
            }
        }
        return found;
    }

    private async Task<Finding> JudgeAsync(Mode mode, AggregatorRow row)
    {
        if (row.Errors.Count > 0) return new(FindingKind.Unreadable, row);
        if (row.Other is { } other) return new(other, row);
        var isPaidThere = row is { HasFailed: false, ReversedBy: null };
        var payout = row.Transid is not null && await log.FindOwnerAsync(row.Transid) is { } owner
            ? await store.ReadAsync<Payout>(owner.Partition, owner.Key)
            : null;
        if (payout?.Realm.Mode != mode || payout.Attempts.FirstOrDefault(one => one.Reference == row.Transid) is not { } attempt)
            return new(isPaidThere ? FindingKind.MissingHere : FindingKind.Failed, row);

        var ours = Describe(payout, attempt.Reference, attempt.FirstSentAt ?? payout.Stamp.At);
        var isPaidHere = attempt.Status == PayoutStatus.Paid || attempt.IsConfirmedPaid;
        var difference = row.Repeats is { } twin && isPaidThere ? $"Row {twin} has the same reference, so it may have been paid twice."
            : isPaidThere != isPaidHere ? $"It is {attempt.Status.Name()} here, and {(isPaidThere ? "paid" : "not paid")} there."
            : row.Says!.Money != payout.Amount ? $"It is {payout.Amount.Written} here."
            : null;
        return new(difference is not null ? FindingKind.Mismatched : isPaidThere ? FindingKind.Matched : FindingKind.Failed, row, ours,
            difference);
    }
}
