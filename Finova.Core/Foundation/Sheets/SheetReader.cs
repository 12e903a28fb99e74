namespace Finova.Core.Foundation;

/// <summary>Finds a table in a CSV or xlsx file as people really save it. Imports and statements both come through here.</summary>
public static class SheetReader
{
    public const int MaxBytes = 10_000_000, MaxRows = 50_000;

    /// <summary>How far down a title may push the header.</summary>
    private const int MaxTitleRows = 40;

    public static readonly Refusal TooLarge = new(
        RefusalKind.TooLarge, "file_too_large", "The file is larger than 10 MB. Split it into smaller files.");

    private static readonly Refusal TooManyRows = new(
        RefusalKind.TooLarge, "too_many_rows", "The file has more than 50,000 rows. Split it into smaller files.");

    private static readonly string[] TotalWords =
        ["total", "totals", "grandtotal", "subtotal", "sum", "totalamount", "jumla", "jumlakuu", "jumlandogo", "jumlayote"];

    public static Refusal Unreadable(string sentence) => Refusal.Invalid("unreadable_file", sentence);

    /// <param name="amountColumn">The one by which a totals row is known.</param>
    /// <param name="encoding">For a CSV file that is not Unicode. The default is Windows-1252.</param>
    public static Result<Sheet> Read(byte[] file, IReadOnlyList<Column> columns, string amountColumn, string? encoding = null) =>
        Open<Sheet>(file, encoding, grids =>
        {
            var (found, closest) = (default(Sheet), (Missing: columns.Where(column => column.IsRequired).ToList(), Row: 0));
            foreach (var grid in grids)
            {
                using var rows = grid.Rows.GetEnumerator();
                while (rows.MoveNext() && rows.Current is { Number: <= MaxTitleRows } header)
                {
                    var missing = columns.Where(column => column.IsRequired && PlacesOf(column, header).Count == 0).ToList();
                    if (missing.Count < closest.Missing.Count) closest = (missing, header.Number);
                    if (missing.Count > 0) continue;
                    if (!Take(header, rows, columns, amountColumn, grid.Separator).IsOk(out var sheet, out var refusal)) return refusal;
                    if (grid.Separator is not null) return sheet;
                    if (found is { Rows: [_, ..] } && sheet.Rows.Count > 0)
                    {
                        return Unreadable(
                            $"More than one sheet has these columns, such as \"{grid.Name}\". Send each in a file of its own.");
                    }

                    if (found is not { Rows: [_, ..] }) found = sheet;
                    break;
                }
            }
            return found is not null ? found : Refusal.Invalid("missing_columns",
                $"{(closest.Row == 0 ? "No header row was found" : $"The header in row {closest.Row} is not complete")}. "
                + $"Add a column headed {string.Join(", and one headed ", closest.Missing.Select(column => column.Name))}.");
        });

    /// <summary>For a file whose headings are not known: the fullest of its first rows.</summary>
    public static Result<string[]> GuessHeadings(byte[] file, string? encoding = null) => Open<string[]>(file, encoding, grids =>
        grids.SelectMany(grid => grid.Rows.TakeWhile(row => row.Number <= MaxTitleRows))
            .Select(row => row.Cells.Where(cell => cell is { Number: null, Date: null } && cell.Text.Any(char.IsLetter))
                .Select(cell => cell.Text).ToArray())
            .MaxBy(headings => headings.Length) is [_, ..] best
            ? best
            : Unreadable("No header row was found."));

    private static Result<T> Open<T>(byte[] file, string? encoding, Func<IEnumerable<Grid>, Result<T>> read)
    {
        if (file.Length > MaxBytes) return TooLarge;
        if (ForeignFiles.WhyNot(file) is { } foreign) return Unreadable(foreign);
        try
        {
            return read(file is [(byte)'P', (byte)'K', 3, 4, ..] ? XlsxGrids.Of(file) : CsvGrids.Of(file, encoding));
        }
        catch (UnreadableSheetException error)
        {
            return error.Refusal;
        }
    }

    private static List<(int Place, int Rank)> PlacesOf(Column column, SheetRow header) =>
    [
        .. header.Cells.Index().Where(one => one.Item.Text.Length is > 0 and <= 100)
            .Select(one => (Place: one.Index, Rank: column.RankOf(one.Item.Text) ?? -1)).Where(one => one.Rank >= 0)
            .OrderBy(one => one.Rank),
    ];

    private static Result<Sheet> Take(
        SheetRow header, IEnumerator<SheetRow> rest, IReadOnlyList<Column> columns, string amountColumn, char? separator)
    {
        Dictionary<string, int> places = [];
        foreach (var column in columns)
        {
            // Its own name settles it. Between two other headings, such as Fee and Balance, only the sender can choose.
            var found = PlacesOf(column, header).FindAll(one => !places.ContainsValue(one.Place));
            if (found is [var first, var second, ..] && (first.Rank > 0 || second.Rank == 0))
            {
                return Refusal.Invalid(
                    "ambiguous_columns", $"Both \"{header[first.Place].Text}\" and \"{header[second.Place].Text}\" in row "
                    + $"{header.Number} could be {column.Name}. Head the right one {column.Name}, and no other.");
            }
            if (found is [var best, ..]) places[column.Name] = best.Place;
            else if (column.IsRequired) return Refusal.Invalid("missing_columns", $"Add a column headed {column.Name}.");
        }

        var sheet = new Sheet(header, places, [], separator);
        var (rows, sum) = (new List<SheetRow>(), 0m);
        while (rest.MoveNext())
        {
            var row = rest.Current;
            if (row.IsBlank || places.Values.All(place => row[place].Text == header[place].Text)) continue;
            var amount = AmountColumn.Roughly(sheet.At(row, amountColumn));
            var lacksText = columns.Any(column => column.IsRequired && column.Name != amountColumn && sheet.At(row, column.Name).IsBlank);
            var isLabelled = row.Cells.Any(cell => cell.Text.Length < 20 && TotalWords.Contains(Column.Plain(cell.Text)));
            var isSum = rows.Count > 0 && amount == sum;
            if ((isLabelled && (lacksText || isSum)) || (isSum && row.Cells.Count(cell => !cell.IsBlank) == 1)) continue;
            if (rows.Count == MaxRows) return TooManyRows;
            rows.Add(row);
            sum += amount ?? 0;
        }
        return sheet with { Rows = rows };
    }
}

/// <summary>One way to see a file as rows: a workbook's sheet, or a text with one separator. Its rows can be read once.</summary>
internal sealed record Grid(string Name, char? Separator, IEnumerable<SheetRow> Rows);

/// <summary>Ends a read from inside a grid's rows.</summary>
internal sealed class UnreadableSheetException(Refusal refusal) : Exception(refusal.Message)
{
    public Refusal Refusal => refusal;
}
