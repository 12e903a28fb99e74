using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Finova.Core.Foundation;

/// <summary>A workbook's visible sheets, read as a stream.</summary>
internal static class XlsxGrids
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

    static XlsxGrids() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static IEnumerable<Grid> Of(byte[] file)
    {
        if (Guarded(() => WhyNot(file)) is { } refusal) throw new UnreadableSheetException(refusal);
        using var workbook = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(file)));
        do
        {
            if (workbook.VisibleState != "visible") continue;
            if (Guarded(() => (long)workbook.RowCount * workbook.FieldCount) > MaxCells) throw new UnreadableSheetException(Huge);
            yield return new Grid(workbook.Name, null, Rows(workbook));
        }
        while (Guarded(workbook.NextResult));
    }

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
        var width = Math.Min(sheet.FieldCount, MaxColumns);
        for (var number = 1; Guarded(sheet.Read); number++)
        {
            var cells = Guarded(() => Enumerable.Range(0, width).Select(index => CellAt(sheet, index)).ToArray());
            yield return new SheetRow(number, cells[..(Array.FindLastIndex(cells, cell => !cell.IsBlank) + 1)]);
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
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException or IOException or FormatException
            or ArgumentException or InvalidOperationException or IndexOutOfRangeException or OverflowException or NullReferenceException
            or KeyNotFoundException or NotSupportedException)
        {
            throw new UnreadableSheetException(Damaged);
        }
    }
}
