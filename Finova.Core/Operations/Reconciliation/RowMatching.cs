using System.Collections.Concurrent;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <summary>
/// Judges a statement's rows. A transid is looked up whatever its day, since the two sides may date a payment differently.
/// </summary>
[Service]
public sealed class RowMatching(Arrivals arrivals, BillFinder bills, RequestFinder requests, PaymentFinder payments)
{
    /// <summary>How far from a row's day a push may have been booked, and still be taken for it without a shared id.</summary>
    private static readonly TimeSpan Leeway = TimeSpan.FromDays(1);

    internal async Task<List<Finding>> MatchAsync(ReconciliationRun run, IReadOnlyList<AggregatorRow> rows)
    {
        ConcurrentDictionary<string, Lazy<Task<BillFacts?>>> read = [];
        var leads = await Arrivals.EachAsync(rows, row =>
            LookUpAsync(run.Mode, row, number => read.GetOrAdd(number, _ => new(() => ReadBillAsync(run.Mode, number))).Value));
        List<Finding> found = [];
        // In turn, so that a push goes to the row that names it before one that only looks like it.
        foreach (var lead in leads.OrderBy(lead => lead.Known is null)) found.Add(await JudgeAsync(run, lead));
        return [.. found.OrderBy(finding => finding.Row!.Number)];
    }

    private static Finding Compare(AggregatorRow row, Arrival ours)
    {
        var (there, here) = (row.Says!, ours.Remittance);
        List<string> differences = [];
        if ((there.Amount, there.CurrencyCode) != (here.Amount, here.CurrencyCode))
            differences.Add($"as {here.Money?.Written ?? $"{here.CurrencyCode} {here.Amount}"}");
        if (there.Number != here.Number) differences.Add($"for {here.Number}");
        return differences.Count == 0 ? new(FindingKind.Matched, row, ours)
            : new(FindingKind.Mismatched, row, ours, $"It arrived here {string.Join(" ", differences)}.");
    }

    private async Task<BillFacts?> ReadBillAsync(Mode mode, string number) =>
        LipaNumber.Parse(number).IsOk(out var alias, out _) && await bills.FindAsync(mode, alias) is var (book, bill)
            ? new(await arrivals.PushesAsync(book, bill),
                bill.PaymentCount == 0 ? []
                    : (await payments.ListAsync(book.Realm, new PaymentQuery { Alias = alias, IncludeApplied = false })).Data)
            : null;

    private async Task<Lead> LookUpAsync(Mode mode, AggregatorRow row, Func<string, Task<BillFacts?>> readBill)
    {
        if (row.Transid is null || row.Repeats is not null || row.Errors.Count > 0 || row.Other is FindingKind.Debit or FindingKind.Charge)
            return new(row, null, []);
        if (await arrivals.FindAsync(mode, row.Transid) is { } notified) return new(row, notified, []);

        var number = await requests.FindAsync(row.Transid) is { IsPush: true } named ? named.Number.Value : row.Says?.Number;
        if (await readBill(number ?? "") is not var (pushes, latest))
            return new(row, null, [], "No bill has this number, so booking it puts the money in the exception queue.");
        var known = pushes.Find(one =>
            row.Says is null ? one.Push.Reference == row.Transid : PushMatching.IsNamed(one.Push, row.Says)).Arrival;
        if (known is not null || row.HasFailed) return new(row, known, []);

        var alike = pushes.Where(one => !one.IsNotified && PushMatching.IsAlike(one.Push, row.Says!)).Select(one => one.Arrival);
        // A transid that a spreadsheet has altered, or a wrong column, makes a payment that we have look missing.
        var twin = latest.FirstOrDefault(payment => payment.Amount == row.Says!.Money!.Text);
        return new(row, null, [.. alike],
            twin is null ? null
                : $"This bill already has a payment of this amount, with transid {twin.Transid}. Check that this is another.");
    }

    private async Task<Finding> JudgeAsync(ReconciliationRun run, Lead lead)
    {
        var (row, known) = (lead.Row, lead.Known);
        if (row.Errors.Count > 0) return new(FindingKind.Unreadable, row);
        if (known is not null && (row.Other == FindingKind.Reversal || row.ReversedBy is not null))
            return new(FindingKind.Mismatched, row, known, "The statement says that it was reversed, but it was booked here.");
        if (row.Other is { } kind) return new(kind, row);
        if (row.ReversedBy is { } reversal) return new(FindingKind.Reversal, row, null, $"Row {reversal} gives it back.");
        if (known is null && row.MayBeReversedBy is { } unnamed && !row.HasFailed)
        {
            return new(FindingKind.Reversal, row, null,
                $"Row {unnamed} gives back this amount, and does not say whose. Ask the aggregator.");
        }

        if (row.Repeats is { } other && !row.HasFailed) return new(FindingKind.Mismatched, row, null, $"Row {other} has the same transid.");
        if (known is null) return row.HasFailed ? new(FindingKind.Failed, row) : await GuessAsync(run, lead);
        if (row.HasFailed) return new(FindingKind.Mismatched, row, known, "The statement says that it failed, but it was booked here.");
        return known.IsPush && (await arrivals.TakeAsync(run, known, row)).Number is var taker && taker != row.Number
            ? new(FindingKind.Mismatched, row, known, $"This and row {taker} lead to one payment here.")
            : Compare(row, known);
    }

    /// <summary>Pairs a row off with a push that only a status call has confirmed, as the intake would pair its notification.</summary>
    private async Task<Finding> GuessAsync(ReconciliationRun run, Lead lead)
    {
        var (row, note) = (lead.Row, lead.Warning);
        var (start, end) = row.Date is { Day: var day }
            ? (EastAfrica.StartOf(day), EastAfrica.StartOf(day.AddDays(1)))
            : (run.Start, run.End);
        List<AggregatorRow> rivals = [];
        foreach (var push in lead.Alike)
        {
            if (push.At < start - Leeway || push.At > end + Leeway)
            {
                note = $"Push {push.Remittance.Transid} of another day has this phone and amount, and no notification. "
                    + "Booking would take this row for that push, and add no money. Have the aggregator send that push's notification first.";
                continue;
            }
            var taker = await arrivals.TakeAsync(run, push, row);
            if (taker.Number == row.Number)
                return new(FindingKind.Matched, row, push, "A push with this phone and amount. They share no id.");
            rivals.Add(taker);
        }
        return new(FindingKind.MissingHere, row, null, note) { Rivals = rivals.Count > 0 ? rivals : null };
    }

    private sealed record BillFacts(
        List<(PaymentRequest Push, Arrival Arrival, bool IsNotified)> Pushes, IReadOnlyList<PaymentView> Latest);

    /// <param name="Known">What one of the row's ids leads to.</param>
    /// <param name="Warning">For staff, should the row turn out to be missing here.</param>
    private sealed record Lead(AggregatorRow Row, Arrival? Known, List<Arrival> Alike, string? Warning = null);
}
