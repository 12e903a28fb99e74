using System.ComponentModel.DataAnnotations;

namespace Finova.Core.Foundation;

/// <summary>A header and the rows under it. A sheet has more than one if it repeats its header.</summary>
internal sealed class Block
{
    /// <summary>What the name of a column without a heading begins with.</summary>
    public const string Unheaded = "(No heading) ";

    /// <summary>How far down a title may push the header.</summary>
    private const int MaxTitleRows = 40;

    private const int MaxHeadingLength = 100;

    private readonly HashSet<string> _letters;

    private Block(SheetRow header, string title, IReadOnlyList<Column> wanted)
    {
        (Header, Title, Score) = (header, title, ScoreOf(header, wanted));
        _letters = [.. header.Cells.Where(IsWords).Select(cell => Column.Letters(cell.Text))];
    }

    public SheetRow Header { get; private set; }
    public string Title { get; }
    public List<SheetRow> Rows { get; } = [];

    /// <summary>How much its header looks like the one that is wanted. The parts count in this order.</summary>
    public (int Required, int Known, int Words) Score { get; }

    /// <summary>Gives its blocks one by one. The rows of each are whole only once the next has been asked for.</summary>
    /// <param name="count">Is told of each row that is kept.</param>
    public static IEnumerable<Block> In(Grid grid, IReadOnlyList<Column> wanted, Action count)
    {
        using var rest = grid.Rows.Where(row => !row.IsBlank).GetEnumerator();
        var (top, required) = (new List<SheetRow>(), wanted.Count(column => column.IsRequired));
        while (!(top is [.., var last] && (last.Number >= MaxTitleRows || ScoreOf(last, wanted).Required == required)) && rest.MoveNext())
            top.Add(rest.Current);
        if (top.MaxBy(row => ScoreOf(row, wanted)) is not { } header) yield break;

        var title = string.Join(' ', top.TakeWhile(row => row != header).SelectMany(row => row.Cells).Select(cell => cell.Text));
        var block = new Block(header, title, wanted);
        yield return block;
        foreach (var row in top.Where(row => row.Number > header.Number).Concat(Remaining()))
        {
            if (block.Rows.Count == 0 && block.TakeSubheadings(row)) continue;
            count();
            if (block.IsRepeatedBy(row)) yield return block = new Block(row, "", wanted);
            else block.Rows.Add(row);
        }

        IEnumerable<SheetRow> Remaining()
        {
            while (rest.MoveNext()) yield return rest.Current;
        }
    }

    /// <summary>A heading that is merged over two columns, or written twice, gets a count after it.</summary>
    public List<string> Headings(bool isText)
    {
        var width = isText ? Header.Cells.Count : Rows.Select(row => row.Cells.Count).Append(Header.Cells.Count).Max();
        List<string> headings = [];
        for (var place = 0; place < width; place++)
        {
            var written = Over(place).Text.ReplaceLineEndings(" ").AtMost(MaxHeadingLength - 10);
            var heading = written == "" ? Unheaded + LetterOf(place) : written;
            for (var count = 2; headings.Contains(heading); count++) heading = $"{written} ({count})";
            headings.Add(heading);
        }
        return headings;
    }

    private static bool IsWords(Cell cell) =>
        cell is { Number: null, Date: null, Text.Length: <= MaxHeadingLength } && cell.Text.Any(char.IsLetter);

    private static string LetterOf(int place) => (place < 26 ? "" : LetterOf((place / 26) - 1)) + (char)('A' + (place % 26));

    private static (int Required, int Known, int Words) ScoreOf(SheetRow row, IReadOnlyList<Column> wanted)
    {
        var words = row.Cells.Where(IsWords).ToList();
        var known = wanted.Where(column => words.Exists(cell => column.RankOf(cell.Text) is not null)).ToList();
        // One word, such as "Fees", is a title however well it is known.
        return words.Count < Math.Min(2, wanted.Count) ? (0, 0, words.Count)
            : (known.Count(column => column.IsRequired), known.Count, words.Count);
    }

    /// <summary>The header's cell that covers a column.</summary>
    private Cell Over(int place) =>
        Header.Cells.Take(place + 1).Where((cell, at) => !cell.IsBlank && at + cell.Span > place).LastOrDefault() ?? Cell.Blank;

    private bool IsRepeatedBy(SheetRow row) =>
        !row.Cells.Any(cell => cell.Number is not null)
        && row.Cells.Count(cell => IsWords(cell) && _letters.Contains(Column.Letters(cell.Text))) >= Math.Max(2, (_letters.Count + 1) / 2);

    /// <summary>A header may have two rows, as when "Fees" is merged over "Term 1" and "Term 2".</summary>
    private bool TakeSubheadings(SheetRow row)
    {
        var own = row.Cells.Index().Where(one => one.Item is { IsBlank: false, IsCopy: false }).ToList();
        if (!own.TrueForAll(one => IsWords(one.Item) && AmountColumn.Roughly(one.Item) is null && Over(one.Index).Span > 1)) return false;
        Header = Header with
        {
            Cells =
            [
                .. Enumerable.Range(0, Math.Max(Header.Cells.Count, row.Cells.Count)).Select(place =>
                    row[place] is { IsBlank: false, IsCopy: false } under ? new Cell($"{Over(place).Text} {under.Text}") : Header[place]),
            ],
        };
        return true;
    }
}
