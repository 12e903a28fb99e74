using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Finova.Core.Foundation;

/// <summary>A text file, once for each separator that it may have. The one under which a header appears is the right one.</summary>
internal static partial class CsvGrids
{
    private const int MaxColumns = SheetReader.MaxColumns, MaxRecords = 1_100_000;

    public static IEnumerable<Grid> Of(byte[] file, string? encoding)
    {
        var text = Decode(file, encoding).TrimStart('\uFEFF').TrimEnd('\x1A', '\0');
        if (text.Contains('\0'))
            throw new UnreadableSheetException(SheetReader.Unreadable($"This is not a text file. {ForeignFiles.SaveAs}"));
        // Excel obeys this line and does not show it, so it has no row number.
        var declared = SeparatorLine().Match(text);
        return (declared.Success ? declared.Groups[1].Value : ",;\t|")
            .Select(separator => new Grid("", separator, Rows(text[declared.Length..], separator)));
    }

    private static string Decode(byte[] file, string? named)
    {
        var head = file.AsSpan(0, Math.Min(file.Length, 400)).ToArray();
        var (evenZeros, oddZeros) =
            (head.Where((b, at) => b == 0 && at % 2 == 0).Count(), head.Where((b, at) => b == 0 && at % 2 == 1).Count());
        var unicode = file switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when oddZeros > head.Length / 4 && evenZeros < oddZeros / 4 => Encoding.Unicode,
            _ when evenZeros > head.Length / 4 && oddZeros < evenZeros / 4 => Encoding.BigEndianUnicode,
            _ => System.Text.Unicode.Utf8.IsValid(file) ? Encoding.UTF8 : null,
        };
        if (unicode is not null) return unicode.GetString(file);
        // Only Excel for the Mac ends lines with a bare carriage return.
        var usual = file.Contains((byte)'\r') && !file.Contains((byte)'\n') ? "macintosh" : "windows-1252";
        var page = CodePagesEncodingProvider.Instance.GetEncoding(named ?? usual) ?? (named == "iso-8859-1" ? Encoding.Latin1 : null)
            ?? throw new UnreadableSheetException(Refusal.BadField("encoding", "must be a code page, like windows-1250"));
        var text = page.GetString(file);
        if (named is null && (file is [0xEF, 0xBB, 0xBF, ..] || Garbled().IsMatch(text)))
        {
            throw new UnreadableSheetException(SheetReader.Unreadable(
                $"Line {text.AsSpan(0, Garbled().Match(text).Index).Count('\n') + 1} is in an encoding that cannot be told from the file. "
                + "Save it as CSV UTF-8 or .xlsx, or name its encoding."));
        }
        return text;
    }

    private static IEnumerable<SheetRow> Rows(string text, char separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            BadDataFound = null,
            TrimOptions = separator == '\t' ? TrimOptions.None : TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (var number = 1; number <= MaxRecords && parser.Read(); number++)
        {
            // A quote that is never closed would swallow the rows after it, and nobody in them would be billed.
            if (parser.RawRecord.AsSpan().TrimEnd("\r\n") is var raw && raw.IndexOfAny('\r', '\n') is > 0 and var end
                && (raw.Count('"') % 2 == 1 || raw[end..].Count(separator) > 3 * parser.Count))
            {
                if (number == 1 && parser.Count == 1) yield break;
                throw new UnreadableSheetException(
                    SheetReader.Unreadable($"Row {number} opens a quote that it does not close. Remove the quote."));
            }
            if (parser.Count > MaxColumns)
                throw new UnreadableSheetException(SheetReader.Unreadable($"Row {number} has over {MaxColumns} columns."));
            yield return new SheetRow(number, Array.ConvertAll(parser.Record!, Cell.Of));
        }
        if (parser.Read()) throw new UnreadableSheetException(SheetReader.Unreadable("The file has more lines than a spreadsheet can."));
    }

    [GeneratedRegex("""\A"?sep=(.)"?[,;\t]*(\r\n|\r|\n)""", RegexOptions.IgnoreCase)]
    private static partial Regex SeparatorLine();

    /// <summary>What Cyrillic, Arabic, Chinese or half-converted UTF-8 look like in a Western code page.</summary>
    [GeneratedRegex(@"[\u00A1-\u00FF]{4}|[\u0080-\u009F]|[\u00C2\u00C3][\u00A1-\u00BF]|\u00E2\u20AC")]
    private static partial Regex Garbled();
}
