namespace Finova.Core.Foundation;

/// <summary>Sets aside the rows that only sum up or head other rows, and checks each total against the rows that it is for.</summary>
public sealed class TotalRows
{
    private readonly Sheet _sheet;
    private readonly string _nameColumn, _amountColumn;
    private readonly List<(SheetRow Row, decimal Said, decimal Found)> _unequal = [];
    private readonly Dictionary<string, decimal> _sheetSums = [];

    /// <summary>Of the rows since the last total or heading, and of all so far.</summary>
    private decimal _run, _all;

    private int _runLength;

    /// <param name="nameColumn">The one that no true row leaves empty.</param>
    public TotalRows(Sheet sheet, string nameColumn, string amountColumn)
    {
        (_sheet, _nameColumn, _amountColumn) = (sheet, nameColumn, amountColumn);
        foreach (var row in sheet.Rows) Take(row);
        // A total may also stand above its rows.
        foreach (var (row, said, found) in _unequal.Where(one => one.Said != _all && !_sheetSums.ContainsValue(one.Said)))
        {
            var sums = FormattableString.Invariant($"This total is {said:#,##0.##}, but the rows above it add up to {found:#,##0.##}.");
            Doubts.Add(Note(row, $"{sums} Look for a row that is wrong or missing."));
        }
    }

    public List<SheetRow> Rows { get; } = [];
    public List<RowError> Skipped { get; } = [];
    public List<RowError> Doubts { get; } = [];

    private void Take(SheetRow row)
    {
        if (_sheetSums.TryAdd(row.Sheet ?? "", 0)) (_run, _runLength) = (0, 0);
        var name = _sheet.At(row, _nameColumn) is { IsCopy: false } own ? own.Text : "";
        var amounts = Array.ConvertAll(_sheet.PlacesOf(_amountColumn), place => row[place]);
        var amount = amounts.Sum(cell => cell.IsCopy ? 0 : AmountColumn.Roughly(cell) ?? 0);
        var hasAmount = !amounts.All(cell => cell.IsBlank || AmountColumn.IsNothing(cell));
        var isSum = amount > 0 && (amount == _run || amount == _all || amount == _sheetSums[row.Sheet ?? ""]);
        var saysTotal = name == "" ? row.Cells.Any(cell => Labels.MentionsTotal(cell.Text))
            : Labels.IsTotal(name) || (Labels.IsGroup(name) && row.Cells.Any(cell => Labels.IsTotal(cell.Text)));

        if (saysTotal || (isSum && (Labels.MentionsTotal(name) || (_runLength != 1 && (name == "" || Labels.IsGroup(name))))))
        {
            if (!isSum && amount > 0) _unequal.Add((row, amount, _runLength > 0 ? _run : _all));
            Skip(row, "It is a total.");
        }
        else if (!hasAmount && row.Cells.Where(cell => !cell.IsBlank).ToList() is [var only]
            && (only.Span > 2 || only.Text.Contains(':') || Labels.IsGroup(only.Text)))
        {
            Skip(row, "It is a heading or a note.");
        }
        else if (!hasAmount && _sheet.At(row, _nameColumn).IsBlank)
        {
            Skipped.Add(Note(row, "It has no name and no amount."));
        }
        else
        {
            if (Labels.MentionsTotal(name)
                || (isSum && _runLength >= 4))
            {
                Doubts.Add(Note(row, "This row may be a total, but is read like any other."));
            }

            Rows.Add(row);
            (_run, _all, _runLength) = (_run + amount, _all + amount, _runLength + 1);
            _sheetSums[row.Sheet ?? ""] += amount;
        }
    }

    private void Skip(SheetRow row, string reason)
    {
        Skipped.Add(Note(row, reason));
        (_run, _runLength) = (0, 0);
    }

    private static RowError Note(SheetRow row, string reason) => new(row.Number, null, reason)
    {
        Name = (row.Cells.FirstOrDefault(cell => cell.Text.Any(char.IsLetter))?.Text ?? "").AtMost(60),
        Sheet = row.Sheet,
    };
}
