using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Finova.Functions.Api;

/// <summary>A workbook's cells have types, so text needs no guard: it is never a formula or a number.</summary>
internal static partial class XlsxTable
{
    public const string MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    /// <summary>All that Excel holds under a header. Further rows go on another sheet.</summary>
    private const int RowsInSheet = 1_048_575;

    public static async Task WriteAsync(Stream output, IReadOnlyList<(string Name, int Width)> columns, IAsyncEnumerable<TableCell[]> rows)
    {
        await using var book = await Spreadsheet.CreateNewAsync(output);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        // The text format keeps a cell as text when someone edits it.
        var (text, cents, time) = (StyleOf("@"), StyleOf("#,##0.00"), StyleOf("yyyy-mm-dd hh:mm:ss"));
        var (whole, date) = (StyleOf("#,##0"), StyleOf("yyyy-mm-dd"));
        var count = 0L;
        await StartSheetAsync();
        await foreach (var row in rows)
        {
            if (count > 0 && count % RowsInSheet == 0) await StartSheetAsync();
            await book.AddRowAsync(Array.ConvertAll(row, cell => cell switch
            {
                { Number: { } number } => new StyledCell(number, number.Scale > 0 ? cents : whole),
                { Time: { } at } => new StyledCell(at, time),
                { Day: { } day } => new StyledCell(day.ToDateTime(TimeOnly.MinValue), date),
                { Text: { Length: > 0 } words } => new StyledCell(Storable(words), text),
                _ => new StyledCell((string?)null, null),
            }));
            count++;
        }
        await book.FinishAsync();

        StyleId StyleOf(string format) => book.AddStyle(new Style { Format = NumberFormat.Custom(format) });

        async Task StartSheetAsync()
        {
            var options = new WorksheetOptions { FrozenRows = 1 };
            foreach (var (index, column) in columns.Index()) options.Column(index + 1).Width = column.Width;
            await book.StartWorksheetAsync($"Sheet{(count / RowsInSheet) + 1}", options);
            await book.AddRowAsync(columns.Select(column => new StyledCell(column.Name, bold)).ToArray());
        }
    }

    /// <summary>A spreadsheet reads <c>_x0041_</c> as A, unless its underscore is itself written that way.</summary>
    private static string Storable(string text) => EscapeStart().Replace(NotXml().Replace(text, "\uFFFD"), "_x005F_");

    [GeneratedRegex(@"[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]")]
    private static partial Regex NotXml();

    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex EscapeStart();
}
