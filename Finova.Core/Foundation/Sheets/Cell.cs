namespace Finova.Core.Foundation;

/// <summary>One cell, with what the file says of it. Its <paramref name="Text"/> is trimmed.</summary>
/// <param name="Number">Set only if a workbook stored it as a number, so that no separator can be misread.</param>
/// <param name="Format">That number's display format.</param>
/// <param name="Fault">Set if a formula left an error here, such as <c>#REF!</c>.</param>
public sealed record Cell(string Text, decimal? Number = null, string? Format = null, DateTime? Date = null, string? Fault = null)
{
    public static readonly Cell Blank = new("");

    /// <summary>How many columns it is merged over.</summary>
    public int Span { get; init; } = 1;

    /// <summary>Whether it only shows the cell above, with which it is merged.</summary>
    public bool IsCopy { get; init; }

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
    /// <summary>Its sheet's name. Null in a text file.</summary>
    public string? Sheet { get; init; }

    public bool IsBlank => Cells.All(cell => cell.IsBlank);

    public Cell this[int index] => index >= 0 && index < Cells.Count ? Cells[index] : Cell.Blank;
}

/// <param name="Column">Null if the whole row is at fault.</param>
public sealed record RowError(int Row, string? Column, string Reason)
{
    /// <summary>What the row has under its name, to help find it.</summary>
    public string? Name { get; init; }

    public string? Sheet { get; init; }
}
