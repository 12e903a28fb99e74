namespace Finova.Core.Foundation;

/// <summary>Finds the table in a CSV file or a workbook as people really save it. Imports and statements both come through here.</summary>
public static class SheetReader
{
    public const int MaxBytes = 10_000_000, MaxRows = 50_000, MaxColumns = 1000;

    /// <summary>How many totals and repeated headers a file may have beside its rows.</summary>
    private const int MaxOtherRows = 2000;

    public static readonly Refusal TooLarge = new(
        RefusalKind.TooLarge, "file_too_large", "The file is larger than 10 MB. Split it into smaller files.");

    public static readonly Refusal TooManyRows = new(
        RefusalKind.TooLarge, "too_many_rows", "The file has more than 50,000 rows. Split it into smaller files.");

    public static Refusal Unreadable(string sentence) => Refusal.Invalid("unreadable_file", sentence);

    /// <summary>No column of the result is placed yet.</summary>
    /// <param name="wanted">They tell the header from a title.</param>
    /// <param name="encoding">For a CSV file that is not Unicode. The default is Windows-1252.</param>
    public static Result<Sheet> Read(
        byte[] file, IReadOnlyList<Column> wanted, IReadOnlyList<string>? sheets = null, string? encoding = null)
    {
        if (file.Length > MaxBytes) return TooLarge;
        if (ForeignFiles.WhyNot(file) is { } foreign) return Unreadable(foreign);
        try
        {
            var isWorkbook = WorkbookGrids.Reads(file);
            var grids = isWorkbook ? WorkbookGrids.Of(file) : [BestOf(CsvGrids.Of(file, encoding), wanted)];
            var (blocks, others, rows, separator) = (new List<Block>(), new List<SheetUse>(), 0, default(char?));
            foreach (var grid in grids)
            {
                var known = blocks.Count;
                separator = grid.Separator;
                if (!grid.IsHidden) blocks.AddRange(Block.In(grid, wanted, Count));
                if (isWorkbook
                    && blocks.Count == known)
                {
                    others.Add(new(grid.Name, false, 0, grid.IsHidden ? "It is hidden." : "It is empty."));
                }
            }
            return blocks.Exists(block => block.Score.Words > 0)
                ? new SheetJoin(blocks, wanted, separator).Of(isWorkbook ? sheets : null, others)
                : Refusal.Invalid("missing_columns", "No header row was found. Put a heading over each column.");

            void Count()
            {
                if (++rows > MaxRows + MaxOtherRows) throw new UnreadableSheetException(TooManyRows);
            }
        }
        catch (UnreadableSheetException error)
        {
            return error.Refusal;
        }
    }

    /// <summary>A text is split by the separator under which its header looks best.</summary>
    private static Grid BestOf(IEnumerable<Grid> grids, IReadOnlyList<Column> wanted)
    {
        var (best, fault) = (default((Grid Grid, (int, int, int) Score)?), default(UnreadableSheetException));
        foreach (var grid in grids)
        {
            try
            {
                var score = Block.In(grid, wanted, () => { }).FirstOrDefault()?.Score ?? default;
                if (best is null || score.CompareTo(best.Value.Score) > 0) best = (grid, score);
            }
            catch (UnreadableSheetException error)
            {
                fault ??= error;
            }
        }
        return fault is not null && best is not { Score.Item3: > 1 } ? throw fault : best!.Value.Grid;
    }
}

/// <summary>One way to see a file as rows: a workbook's sheet, which can be read once, or a text with one separator.</summary>
internal sealed record Grid(string Name, char? Separator, IEnumerable<SheetRow> Rows, bool IsHidden = false);

/// <summary>Ends a read from inside a grid's rows.</summary>
internal sealed class UnreadableSheetException(Refusal refusal) : Exception(refusal.Message)
{
    public Refusal Refusal => refusal;
}
