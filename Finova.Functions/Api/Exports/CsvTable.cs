using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;
using Finova.Core.Foundation;

namespace Finova.Functions.Api;

/// <summary>
/// CSV has no types, so text is guarded where a spreadsheet would change it, and only there. <see cref="Cell.Of"/> undoes it.
/// </summary>
internal static partial class CsvTable
{
    public const string MediaType = "text/csv";

    /// <summary>Excel refuses a longer string in a formula.</summary>
    private const int MaxLiteralLength = 255;

    public static async Task WriteAsync(Stream output, IEnumerable<string> header, IAsyncEnumerable<TableCell[]> rows)
    {
        // Some spreadsheets split at a semicolon or a tab as well, and what follows one could be a formula.
        var options = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            ShouldQuote = cell => ConfigurationFunctions.ShouldQuote(cell) || cell.Field.AsSpan().ContainsAny(';', '\t'),
        };
        // Without the byte order mark, Excel reads UTF-8 as a Windows code page.
        await using var csv = new CsvWriter(new StreamWriter(output, Encoding.UTF8), options);
        foreach (var name in header) csv.WriteField(name);
        await csv.NextRecordAsync();
        await foreach (var row in rows)
        {
            foreach (var cell in row) csv.WriteField(TextOf(cell));
            await csv.NextRecordAsync();
        }
    }

    private static string TextOf(TableCell cell) =>
        cell.Number?.ToString(CultureInfo.InvariantCulture) ?? cell.Time?.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
            ?? cell.Day?.ToString("O", CultureInfo.InvariantCulture) ?? Guarded(cell.Text ?? "");

    /// <summary>
    /// The library's own guard would also mark a negative amount, which must stay a number. Excel shows an apostrophe, so digits go in
    /// <c>="..."</c>, which it does not show. Nothing but digits and their punctuation is ever put there.
    /// </summary>
    private static string Guarded(string text) => text.Trim() switch
    {
        var bare when ShortNumber().IsMatch(bare) => text,
        var bare when NumberOrDate().IsMatch(bare) => bare.Length <= MaxLiteralLength ? $"=\"{bare}\"" : $"'{bare}",
        ['=' or '+' or '-' or '@', ..] bare => $"'{bare}",
        _ => text,
    };

    /// <summary>Shown as it is. From twelve digits, Excel shows and saves a number as 2.55712E+11.</summary>
    [GeneratedRegex(@"\A(0|[1-9][0-9]{0,10})\z")]
    private static partial Regex ShortNumber();

    [GeneratedRegex(@"\A([+-]?[0-9][0-9,. ]*([eE][+-]?[0-9]+|%)?|[0-9]{1,4}([-/:][0-9]{1,4}){1,2})\z")]
    private static partial Regex NumberOrDate();
}
