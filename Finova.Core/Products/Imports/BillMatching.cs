using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>Decides for each good row whether it is a new bill, or which bill it already has. It reads and writes nothing.</summary>
/// <param name="bills">The entity's bills that a row could mean, and any of other entities that a row's key leads to.</param>
/// <param name="claims">The bill that each known key leads to.</param>
internal sealed class BillMatching(
    ImportFile file, ImportOptions options, IReadOnlyDictionary<ObjectId, Bill> bills, IReadOnlyDictionary<string, ObjectId> claims,
    DateTimeOffset now)
{
    private readonly List<ImportLine> _lines = file.Lines;
    private readonly HashSet<ObjectId> _taken = [];
    private readonly Dictionary<string, string> _links = options.Links();
    private readonly List<Bill> _own = [.. bills.Values.Where(bill => bill.EntityId == options.EntityId && bill.OwnerId is null)];

    private bool Updates => options.OnExisting == OnExisting.Update;

    private IEnumerable<(int Index, ImportRow Row)> Unmatched =>
        _lines.Index().Where(one => one.Item.Outcome == RowOutcome.Waiting && one.Item.BillId is null)
            .Select(one => (one.Index, one.Item.Good!)).ToList();

    public static string KeyOf(string who, string memo) => $"{Plain(who)}\0{Plain(memo)}";

    public void Run()
    {
        foreach (var (index, row) in Unmatched.Where(one => !Updates || one.Row.ExternalId is not null)) MatchByKey(index, row);
        if (Updates)
        {
            foreach (var (index, row) in Unmatched) MatchByLink(index, row);
            MatchBy(row => row.Admission is null ? null : KeyOf(row.Admission, row.Memo), bill => KeyOf(bill.Admission ?? "", bill.Memo));
            MatchBy(row => KeyOf(row.Name, row.Memo), bill => KeyOf(bill.Name, bill.Memo));
            foreach (var (index, row) in Unmatched.Where(one => one.Row.ExternalId is null)) MatchByKey(index, row);
        }
        else
        {
            MatchSpellings();
        }
        WarnOfNewRows();
    }

    private static string Plain(string text) => NearMisses.Plain(text);

    private static bool Differ(string? a, string? b) => a is not null && b is not null && Plain(a) != Plain(b);

    private static bool CouldBe(ImportRow row, Bill bill) =>
        (row.ExternalId is null || bill.ExternalId is null) && !Differ(row.Admission, bill.Admission);

    private void MatchByKey(int index, ImportRow row)
    {
        if (!claims.TryGetValue(row.Key, out var id) || !bills.TryGetValue(id, out var bill) || _taken.Contains(id)) return;
        var differs = bill.MerchantAmount != row.MerchantAmount || Differ(bill.Memo, row.Memo);
        if (row.ExternalId is null)
        {
            if (Updates && !CouldBe(row, bill)) return;
            if (differs && !Updates)
            {
                Warn(row, $"Its Lipa Number {bill.Number} has since been changed, to {bill.MerchantAmount.Written} for {bill.Memo}, "
                    + "and stays so.");
            }
        }
        else if (bill.EntityId != options.EntityId || bill.OwnerId is not null || (differs && !Updates))
        {
            _lines[index] = _lines[index].Refused(ImportColumns.ExternalId, ImportLine.KeyTakenBy(bill));
            return;
        }
        Match(index, row, bill);
    }

    private void MatchByLink(int index, ImportRow row)
    {
        if (_links.GetValueOrDefault(ImportOptions.PlaceOf(row)) is not { } number || number == ImportOptions.NewBill) return;
        if (_own.Find(bill => bill.Number.Value == number && !_taken.Contains(bill.Id)) is { } bill) Match(index, row, bill);
        else _lines[index] = _lines[index].Refused(null, $"Lipa Number {number} is not a near miss that this row can be linked to.");
    }

    /// <summary>By default a row is an imported bill that says the same, in whatever case and spacing.</summary>
    private void MatchSpellings()
    {
        var free = _own.Where(bill => bill is { ImportId: not null, ExternalId: null } && !_taken.Contains(bill.Id))
            .OrderBy(bill => bill.StatusAt(now) == BillStatus.Closed).GroupBy(bill => (KeyOf(bill.Name, bill.Memo), bill.MerchantAmount))
            .ToDictionary(same => same.Key, same => new Queue<Bill>(same));
        foreach (var (index, row) in Unmatched.Where(one => one.Row.ExternalId is null))
        {
            if (free.GetValueOrDefault((KeyOf(row.Name, row.Memo), row.MerchantAmount))?.TryDequeue(out var bill) == true)
                Match(index, row, bill!);
        }
    }

    private void MatchBy(Func<ImportRow, string?> keyOfRow, Func<Bill, string> keyOfBill)
    {
        var free = _own.Where(bill => !_taken.Contains(bill.Id)).ToLookup(keyOfBill);
        foreach (var same in Unmatched.GroupBy(one => keyOfRow(one.Row)).Where(same => same.Key is not null && free.Contains(same.Key)))
        {
            var rows = same.Where(one => free[same.Key!].Any(bill => CouldBe(one.Row, bill))).ToList();
            var all = free[same.Key!].Where(bill => rows.Exists(one => CouldBe(one.Row, bill))).ToList();
            // A bill that was closed gives way to one that is not, and to a row with another amount.
            var found = all.FindAll(bill => bill.ClosedAt is null) is [_, ..] open ? open
                : [.. all.Where(bill => rows.Exists(one => one.Row.MerchantAmount == bill.MerchantAmount)).Take(rows.Count)];
            if (found.Count == 0) continue;
            found.Sort((a, b) => string.CompareOrdinal(a.Stamp.Value, b.Stamp.Value));
            var arePairs = rows.Count == found.Count
                && (rows.Count == 1 || rows.Zip(found).All(pair => IsUnchanged(pair.First.Row, pair.Second)));
            foreach (var (at, (index, row)) in rows.Index())
            {
                if (arePairs) Match(index, row, found[at]);
                else _lines[index] = _lines[index].Refused(ImportColumns.Name, Several(rows.Count, found));
            }
        }

        static string Several(int rows, List<Bill> found) =>
            (rows > 1 ? $"{rows} rows could be" : "This row could be")
                + $" Lipa Number {string.Join(" or ", found.Take(5).Select(bill => bill.Number))}. "
            + "Tell them apart by admission number, name or memo, or close a bill that is wrong.";
    }

    private bool IsUnchanged(ImportRow row, Bill bill) =>
        RowChanges.Apply(row, bill, now).IsOk(out var after, out _) && !BillChangeActions.Differences(bill, after).Any();

    private void Match(int index, ImportRow row, Bill bill)
    {
        _taken.Add(bill.Id);
        var line = _lines[index] with { BillId = bill.Id, Alias = bill.Number, Was = bill.MerchantAmount };
        var changed = Updates ? RowChanges.Apply(row, bill, now) : RowChanges.WhyNotOpen(bill, now) ?? (Result<Bill>)bill;
        _lines[index] = changed.IsOk(out var after, out var refusal)
            ? line with { Changes = BillChangeActions.Differences(bill, after).ToList() is [_, ..] changes ? changes : null }
            : line.Refused(null, refusal.Message);
        if (!Updates || after is null || bill.AmountPaid.IsZero || row.MerchantAmount == bill.MerchantAmount) return;
        var isWhatIsLeft = RowChanges.IsWhatIsLeft(row, bill);
        if (row.IsBalance && isWhatIsLeft)
        {
            Warn(row, $"This is what is left to pay of {bill.MerchantAmount.Written} on Lipa Number {bill.Number}, so its amount stays.");
        }
        else if (row.IsBalance)
        {
            Warn(row, $"Lipa Number {bill.Number} has {bill.AmountPaid.Written} paid and {bill.AmountDue.Written} left, which is not this "
                + "balance. Its amount stays. Record any cash that is missing, or change the price on the bill's page.");
        }
        else if (isWhatIsLeft)
        {
            Warn(row, $"This is taken as the whole price. {bill.AmountPaid.Written} is paid, which leaves {after.AmountDue.Written}.");
        }
    }

    private void WarnOfNewRows()
    {
        var left = _own.FindAll(bill => !_taken.Contains(bill.Id) && bill.StatusAt(now) != BillStatus.Closed);
        var (near, firstRows) = (new NearMisses(left), new Dictionary<(string, Money), int>());
        foreach (var (index, line) in _lines.Index().Where(one => one.Item.Good is { ExternalId: null }).ToList())
        {
            var row = line.Good!;
            var said = (KeyOf($"{row.Name}{row.Admission}", row.Memo), row.MerchantAmount);
            var isRepeat = !firstRows.TryAdd(said, row.Row);
            if (line.Outcome != RowOutcome.Waiting || line.BillId is not null) continue;
            if (isRepeat)
            {
                Warn(row, $"This row repeats row {firstRows[said]}, and will be a second bill.");
            }
            else if (!_links.ContainsKey(ImportOptions.PlaceOf(row)) && near.For(row) is { } bill)
            {
                _lines[index] = line with { NearMiss = new(bill.Number, bill.Name, bill.Memo, bill.MerchantAmount.Text) };
                Warn(row, $"{bill.Name}, {bill.Memo} already has Lipa Number {bill.Number}, for {bill.MerchantAmount.Written}. "
                    + "This row will be a second bill, unless it is made a correction of that one.");
            }
        }
        var open = left.Where(bill => bill.IsActiveAt(now)).ToLookup(bill => KeyOf(bill.Name, bill.Memo));
        foreach (var row in file.PaidUp)
        {
            if (open[KeyOf(row.Name, row.Memo)].FirstOrDefault() is { } bill)
                Warn(row, $"This row has nothing to pay, but Lipa Number {bill.Number} is open. Record its cash, or close it.");
        }
    }

    private void Warn(ImportRow row, string reason) => file.Warnings.Add(row.Note(ImportColumns.Name, reason));
}
