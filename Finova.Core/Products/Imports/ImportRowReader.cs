using System.Text.Json;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using static Finova.Core.Products.ImportColumns;

namespace Finova.Core.Products;

/// <summary>
/// Reads the cells of a fee list's rows. A fault in the name, memo or amount costs a row its bill; a poor phone does not.
/// </summary>
internal sealed partial class ImportRowReader(ImportFile file, ImportOptions options, Currency currency, DateTimeOffset now)
{
    /// <summary>The key under which a bill's metadata has the name of its sheet.</summary>
    public const string SheetKey = "sheet";

    /// <summary>What a column of remarks says of a pupil who perhaps owes nothing.</summary>
    private static readonly HashSet<string> BalanceWords = Labels.Set("balance bal outstanding owing owed due left salio deni baki");

    private static readonly HashSet<string> Remarks = Labels.Set(
        "paid fullypaid paidinfull cleared left transferred withdrawn exempt exempted sponsored amelipa imelipwa amemaliza amehama "
        + "ameacha");

    private readonly Sheet _sheet = file.Sheet;
    private readonly int[] _unused = [.. file.Sheet.Unused];
    private readonly AmountColumn _amounts = new(file.Sheet.Down(AmountName), currency);
    private readonly DateColumn _dates = new(file.Sheet.Down(ExpiresAt).Concat(file.Sheet.Down(DueOn)), options.DateOrder);
    private readonly int[] _kept = options.KeepColumns == true ? [.. file.Sheet.Unused, .. file.Sheet.PlacesOf(Admission)] : [];
    private readonly bool _areBalances =
        file.Sheet.PlacesOf(AmountName).Any(place => BalanceWords.Overlaps(Labels.WordsOf(file.Sheet.Headings[place])));

    private readonly Dictionary<string, int> _firstRows = [], _repeats = [];
    private readonly List<RowError> _repaired = [];

    public void ReadAll(List<SheetRow> rows)
    {
        foreach (var row in rows) Read(row);
        if (_repaired is [var first, ..])
            file.Warnings.Add(_repaired.Count == 1 ? first : first with { Reason = $"{first.Reason} So were {_repaired.Count - 1} more." });
        var longDue = file.Lines.Select(line => line.Good).OfType<ImportRow>().Where(row => DueDays.IsLongPast(row.DueOn, now)).ToList();
        if (longDue is [var late, ..])
            file.Warnings.Add(late.Note(DueOn, $"This due day is months ago. Check its year. Rows like it: {longDue.Count}."));
    }

    private static bool IsEmpty(Cell cell) => cell.IsBlank || cell.Text is "-" or "N/A" or "n/a";

    private void Read(SheetRow row)
    {
        var notes = new RowNotes(row, _sheet);
        if (_sheet.ShiftOf(row, AmountName) is { } shift)
        {
            notes.Errors.Add(notes.Of(AmountName, $"This row {shift}."));
        }
        else if (ReadGood(row, notes) is { } good)
        {
            if (good.MerchantAmount.IsZero)
            {
                file.PaidUp.Add(good);
                file.Skipped.Add(good.Note(AmountName, "It has nothing to pay."));
                return;
            }
            file.Lines.Add(new(row.Number, good, RowOutcome.Waiting, []));
            file.Warnings.AddRange(notes.Warnings);
            return;
        }
        file.Lines.Add(new(row.Number, null, RowOutcome.Error, notes.Errors));
    }

    private ImportRow? ReadGood(SheetRow row, RowNotes notes)
    {
        var name = notes.Take(Name, cell => TextCells.Text(cell, 200));
        var memo = options.Memo ?? notes.Take(Memo, cell => TextCells.Text(cell, 500));
        var (amount, phone) = (notes.Take(AmountName, _ => ReadAmount(row)), ReadPhone(_sheet.At(row, Phone), notes));
        var id = notes.TakeIfGiven(ExternalId, cell => TextCells.Text(cell, 255), notes.Errors);
        var admission = notes.TakeIfGiven(Admission, cell => TextCells.Text(cell, 100), notes.Warnings);
        var (last, due) = (notes.TakeIfGiven(ExpiresAt, _dates.Read, notes.Errors), notes.TakeIfGiven(DueOn, _dates.Read, notes.Warnings));
        // A day lasts until its end.
        var expiresAt = last is null ? (DateTimeOffset?)null : last.Instant ?? EastAfrica.StartOf(last.Day.AddDays(1)).AddSeconds(-1);
        if (expiresAt <= now) notes.Errors.Add(notes.Of(ExpiresAt, $"{ExpiresAt} is in the past."));
        if (id is not null && !_firstRows.TryAdd(id, row.Number))
            notes.Errors.Add(notes.Of(ExternalId, $"{ExternalId} is the same as in row {_firstRows[id]}."));
        foreach (var place in _unused.Where(place => row[place].Text.Length < 20 && Remarks.Contains(Column.Letters(row[place].Text))))
            notes.Warnings.Add(notes.Of(null, $"{_sheet.Headings[place]} says {TextCells.Quote(row[place])}, but this row is billed."));
        if (notes.Errors.Count > 0) return null;

        // No external id can begin with a null. Two rows that say the same are two bills, so they are counted.
        var said = id ?? "\0" + Base32.Hash($"{options.EntityId.Key}\0{name}\0{memo}\0{amount}");
        var key = id ?? $"{said}{_repeats[said] = _repeats.GetValueOrDefault(said) + 1}";
        return new(row.Number, name!, memo!, amount!, phone, id, expiresAt, key)
        {
            Sheet = row.Sheet,
            Admission = admission,
            DueOn = due?.Day,
            IsBalance = _areBalances,
            Metadata = options.KeepColumns == true ? ReadMetadata(row, notes) : null,
        };
    }

    /// <summary>Of several columns, some may be empty.</summary>
    private Result<Money> ReadAmount(SheetRow row)
    {
        var cells = Array.ConvertAll(_sheet.PlacesOf(AmountName), place => row[place]);
        if (cells.All(cell => cell.IsBlank)) return _amounts.Read(Cell.Blank);
        var sum = Money.Zero(currency);
        foreach (var cell in cells.Where(cell => !cell.IsBlank && !AmountColumn.IsNothing(cell)))
        {
            if (cell.IsCopy) return Refusal.BadValue("is merged with the row above, which is billed all of it: give each row its own");
            if (!_amounts.Read(cell).IsOk(out var part, out var refusal)) return refusal;
            sum += part;
        }
        return cells.Length == 1 || sum.IsZero ? sum : _amounts.Read(new Cell(sum.Text, sum.Major));
    }

    private PhoneNumber? ReadPhone(Cell cell, RowNotes notes)
    {
        if (IsEmpty(cell)) return null;
        // Its digits were lost in saving, and so were all the others'. The file must be saved again.
        if (TextCells.IsScientific(cell.Text)) return notes.Take(Phone, TextCells.Phone);
        if (TextCells.Phone(cell).IsOk(out var phone, out _))
        {
            if (cell.Text.Count(char.IsAsciiDigit) == 9)
            {
                _repaired.Add(
                notes.Of(Phone, $"{TextCells.Quote(cell)} lacks its zero, and was read as {phone}."));
            }

            return phone;
        }
        var first = BetweenPhones().Split(cell.Text.AtMost(200)).Select(part => TextCells.Phone(Cell.Of(part)))
            .Where(read => read.Refusal is null).Select(read => read.Value).FirstOrDefault();
        notes.Warnings.Add(notes.Of(Phone, first is null
            ? $"{TextCells.Quote(cell)} is not a phone number, so this bill gets none."
            : $"Of {TextCells.Quote(cell)}, {first} is used."));
        return first;
    }

    private Metadata? ReadMetadata(SheetRow row, RowNotes notes)
    {
        var values = _kept.Where(place => !row[place].IsBlank).ToDictionary(place => _sheet.Headings[place], place => row[place].Text);
        if (row.Sheet is not null) values.TryAdd(SheetKey, row.Sheet);
        if (Metadata.From(JsonSerializer.SerializeToElement(values)).IsOk(out var metadata, out _)) return metadata;
        notes.Warnings.Add(notes.Of(null, "Its other columns come to more than 4 KiB, and are not kept."));
        return null;
    }

    [GeneratedRegex(@"[/,;&|()\n]|\p{L}+:?|(?<=[0-9]{9})\s+(?=[0+])")]
    private static partial Regex BetweenPhones();

    private sealed class RowNotes(SheetRow row, Sheet sheet)
    {
        public List<RowError> Errors { get; } = [];
        public List<RowError> Warnings { get; } = [];

        public RowError Of(string? column, string reason) =>
            new(row.Number, column,
                reason)
            { Name = sheet.At(row, Name).Text is not "" and var name ? name.AtMost(200) : null, Sheet = row.Sheet };

        public T? Take<T>(string column, Func<Cell, Result<T>> read, List<RowError>? faults = null) where T : class
        {
            if (!read(sheet.At(row, column)).IsOk(out var value, out var problem))
                (faults ?? Errors).Add(Of(column, $"{sheet.HeadingOf(column)} {problem.Message}."));
            return value;
        }

        public T? TakeIfGiven<T>(string column, Func<Cell, Result<T>> read, List<RowError> faults) where T : class =>
            IsEmpty(sheet.At(row, column)) ? null : Take(column, read, faults);
    }
}
