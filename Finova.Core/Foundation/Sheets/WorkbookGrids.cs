using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Finova.Core.Foundation;

/// <summary>The sheets of an .xlsx or .xls workbook, read as a stream.</summary>
internal static class WorkbookGrids
{
    /// <summary>Several times what 50,000 full rows take.</summary>
    private const long MaxUnpackedBytes = 60_000_000;

    private const int MaxParts = 1000, MaxColumns = 100;
    private const long MaxCells = 100_000_000;

    private static readonly Refusal Damaged = SheetReader.Unreadable($"This workbook is damaged. Open it in Excel. {ForeignFiles.SaveAs}");

    private static readonly Refusal Huge = SheetReader.TooLarge with
    {
        Message = "This workbook is far too large once unpacked. Copy just the table into a new workbook, or save it as CSV.",
    };

    static WorkbookGrids() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Reads(byte[] file) => IsZip(file) || file is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static IEnumerable<Grid> Of(byte[] file)
    {
        if (IsZip(file) && Guarded(() => WhyNot(file)) is { } refusal) throw new UnreadableSheetException(refusal);
        using var workbook = Guarded(() => IsZip(file)
            ? ExcelReaderFactory.CreateOpenXmlReader(OpenXmlDialects.AsUsual(file))
            : ExcelReaderFactory.CreateBinaryReader(new MemoryStream(file)));
        var cells = 0L;
        for (var more = Guarded(() => workbook.ResultsCount) > 0; more; more = Guarded(workbook.NextResult))
        {
            var isHidden = workbook.VisibleState is "hidden" or "veryhidden";
            if (!isHidden && (cells += Guarded(() => (long)workbook.RowCount * workbook.FieldCount)) > MaxCells)
                throw new UnreadableSheetException(Huge);
            yield return new Grid((workbook.Name ?? "").AtMost(100), null, Rows(workbook), isHidden);
        }
    }

    private static bool IsZip(byte[] file) => file is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>A part cannot unpack to more than the size that it declares, so adding those up is enough.</summary>
    private static Refusal? WhyNot(byte[] file)
    {
        using var zip = new ZipArchive(new MemoryStream(file));
        return zip.Entries.Count > MaxParts || zip.Entries.Sum(part => (decimal)part.Length) > MaxUnpackedBytes ? Huge
            : zip.Entries.Any(part => part.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)) ? null
            : SheetReader.Unreadable($"This is not an .xlsx workbook. {ForeignFiles.SaveAs}");
    }

    private static IEnumerable<SheetRow> Rows(IExcelDataReader sheet)
    {
        var (width, name) = (Math.Min(sheet.FieldCount, MaxColumns), (sheet.Name ?? "").AtMost(100));
        var merges = Guarded(() => sheet.MergeCells ?? []).Where(range => range.FromColumn >= 0 && range.FromColumn < width)
            .ToLookup(range => range.FromRow + 1);
        var mergedDown = new (Cell Cell, int LastRow)[width];
        for (var number = 1; Guarded(sheet.Read); number++)
        {
            var cells = Guarded(() => Enumerable.Range(0, width).Select(index => CellAt(sheet, index)).ToArray());
            var hasValues = Array.Exists(cells, cell => !cell.IsBlank);
            for (var place = 0; hasValues && place < width; place++)
            {
                if (mergedDown[place].LastRow >= number) cells[place] = mergedDown[place].Cell;
            }
            foreach (var range in merges[number])
            {
                var first = cells[range.FromColumn] = cells[range.FromColumn] with { Span = range.ToColumn - range.FromColumn + 1 };
                mergedDown[range.FromColumn] = (first with { IsCopy = true }, range.ToRow + 1);
            }
            yield return new SheetRow(number, cells[..(Array.FindLastIndex(cells, cell => !cell.IsBlank) + 1)]) { Sheet = name };
        }
    }

    private static Cell CellAt(IExcelDataReader sheet, int index) => sheet.GetValue(index) switch
    {
        null => Cell.Blank,
        DateTime date =>
            new(date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
                Date: date),
        // The conversion keeps 15 digits, as Excel does, which drops the noise of binary fractions.
        double value when Math.Abs(value) < 1e25 && (decimal)value is var number =>
            new(number.ToString("0.############", CultureInfo.InvariantCulture), number, sheet.GetNumberFormatString(index)),
        var other => Cell.Of(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    /// <summary>The library reports a broken file in many ways.</summary>
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException)
        {
            throw new UnreadableSheetException(SheetReader.Unreadable(ForeignFiles.HasPassword));
        }
        catch (Exception error) when (error is not UnreadableSheetException)
        {
            throw new UnreadableSheetException(Damaged);
        }
    }
}
