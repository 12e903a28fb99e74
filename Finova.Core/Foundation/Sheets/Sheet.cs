namespace Finova.Core.Foundation;

/// <summary>One cell, with what the file says of it. Its <paramref name="Text"/> is trimmed.</summary>
/// <param name="Number">Set only if a workbook stored it as a number, so that no separator can be misread.</param>
/// <param name="Format">That number's display format.</param>
/// <param name="Fault">Set if a formula left an error here, such as <c>#REF!</c>.</param>
public sealed record Cell(string Text, decimal? Number = null, string? Format = null, DateTime? Date = null, string? Fault = null)
{
    public static readonly Cell Blank = new("");

    public bool IsBlank => Text == "" && Fault is null;

    /// <summary>Leaves out what people and programs add to keep a value as text: an apostrophe, <c>="..."</c>, unseen marks.</summary>
    public static Cell Of(string text)
    {
        text = text.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u202A', '\u202C').Trim();
        return text switch
        {
            "" => Blank,
            "#REF!" or "#N/A" or "#VALUE!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!" => new("", Fault: text),
            ['=', '"', .. var inner, '"'] when !inner.Contains('"') => new(inner.Trim()),
            ['\'', '=' or '+' or '-' or '@' or (>= '0' and <= '9'), ..] => new(text[1..]),
            _ => new(text.ReplaceLineEndings("\n").Replace('\u00A0', ' ')),
        };
    }
}

/// <param name="Number">As a spreadsheet shows it.</param>
public sealed record SheetRow(int Number, IReadOnlyList<Cell> Cells)
{
    public bool IsBlank => Cells.All(cell => cell.IsBlank);

    public Cell this[int index] => index >= 0 && index < Cells.Count ? Cells[index] : Cell.Blank;
}

/// <summary>A column that a reader wants, and the headings that people give it. Case, spacing and punctuation do not count.</summary>
/// <param name="Headings">The best first. Its own name comes before them all.</param>
public sealed record Column(string Name, bool IsRequired, params string[] Headings)
{
    /// <summary>Lower is better. Null if the heading is not this column's.</summary>
    public int? RankOf(string heading) =>
        Headings.Prepend(Name).Select(Plain).ToList().IndexOf(Plain(heading)) is >= 0 and var rank && Plain(heading) != "" ? rank : null;

    /// <summary>Also drops a note in brackets, as in "Amount (TZS)".</summary>
    public static string Plain(string heading) =>
        string.Concat((heading.IndexOfAny(['(', '[']) is > 0 and var note ? heading[..note] : heading).Where(char.IsLetterOrDigit))
            .ToLowerInvariant();
}

/// <param name="Column">Null if the whole row is at fault.</param>
public sealed record RowError(int Row, string? Column, string Reason)
{
    /// <summary>What the row has under its name, to help find it.</summary>
    public string? Name { get; init; }
}

/// <summary>The rows under a header, without blank ones, totals, or repeats of the header.</summary>
/// <param name="Places">Where each wanted column is. One that the file lacks is absent.</param>
/// <param name="Separator">Null for a workbook.</param>
public sealed record Sheet(SheetRow Header, IReadOnlyDictionary<string, int> Places, IReadOnlyList<SheetRow> Rows, char? Separator)
{
    public Cell At(SheetRow row, string column) => row[Places.GetValueOrDefault(column, -1)];

    public IEnumerable<Cell> Down(string column) => Rows.Select(row => At(row, column));

    /// <summary>A separator inside a value without quotes, as in 500,000, moves every cell after it.</summary>
    public string? ShiftOf(SheetRow row, string amountColumn)
    {
        if (Separator is not { } separator) return null;
        var (amount, next) = (At(row, amountColumn).Text, row[Places[amountColumn] + 1].Text);
        var isSplit = separator == ',' && amount is [.., >= '0' and <= '9'] && amount.Count(char.IsAsciiDigit) <= 3
            && next.Length >= 3 && next.Take(3).All(char.IsAsciiDigit) && (next.Length == 3 || next[3] is '.' or '/')
            && (row.Cells.Count > Header.Cells.Count || Header[Places[amountColumn] + 1].IsBlank || next is ['0', '0', ..]);
        return isSplit ? $"has {amount},{next} without quotes, which reads as two values: remove the comma, or put quotes around it"
            : row.Cells.Skip(Header.Cells.Count).Any(cell => !cell.IsBlank)
                ? $"has more values than the header has columns: put quotes around any that holds '{separator}'"
                : null;
    }
}
