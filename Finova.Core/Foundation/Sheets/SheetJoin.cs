using System.ComponentModel.DataAnnotations;

namespace Finova.Core.Foundation;

/// <summary>Makes one table of a file's sheets, and says which it left out and why.</summary>
internal sealed class SheetJoin(List<Block> blocks, IReadOnlyList<Column> wanted, char? separator)
{
    private readonly List<string> _headings = [];

    /// <param name="chosen">The sheets to use. Without any, those are used that have the columns of the likeliest.</param>
    /// <param name="others">Sheets that are hidden or empty.</param>
    public Result<Sheet> Of(IReadOnlyList<string>? chosen, List<SheetUse> others)
    {
        var sheets = blocks.GroupBy(block => block.Header.Sheet).ToList();
        if (chosen?.FirstOrDefault(name => !sheets.Exists(sheet => Same(sheet.Key, name))) is { } unknown)
            return Refusal.BadField("sheet", $"\"{unknown}\" is not one of the file's visible sheets with rows");
        var lead = blocks.Where(block => IsChosen(block) != false)
            .MaxBy(block => (block.Score.Required, block.Rows.Count > 0, block.Score.Required > 0 ? 0 : block.Score.Words))!;
        _headings.AddRange(lead.Headings(separator is not null));

        var (rows, uses, doubtful) = (new List<SheetRow>(), new List<SheetUse>(), new List<string>());
        HashSet<string> seen = [];
        foreach (var sheet in sheets)
        {
            var fits = sheet.Key == lead.Header.Sheet || Fits(sheet.First());
            var reason = IsChosen(sheet.First()) switch
            {
                false => "It was not chosen.",
                null when !fits => "Its columns differ.",
                _ => null,
            };
            var own = reason is null ? sheet.SelectMany(Align).ToList() : [.. sheet.SelectMany(block => block.Rows)];
            if (chosen is null && sheets.Count > 1 && (fits ? Repeats(own, seen) : sheet.Any(ListsPeople))) doubtful.Add(sheet.Key!);
            if (reason is null) rows.AddRange(own);
            if (sheet.Key is not null) uses.Add(new(sheet.Key, reason is null, own.Count, reason));
        }
        return new Sheet(lead.Header, _headings, rows, separator)
        {
            Sheets = [.. uses, .. others],
            Title = string.Join(' ', blocks.Where(block => uses.TrueForAll(use => use.IsUsed || use.Name != block.Header.Sheet))
                .Select(block => block.Title)),
            Question = doubtful is [] ? null : Refusal.Invalid("ambiguous_sheets",
                $"{Sheet.Quote(doubtful)} lists people and money too, but has other columns or repeats another sheet. "
                + $"Choose the sheets to use, from {Sheet.Quote(uses.Select(use => use.Name))}."),
        };

        bool? IsChosen(Block block) => chosen?.Any(name => Same(block.Header.Sheet, name));
    }

    private static bool Same(string? a, string b) => string.Equals(a?.Trim(), b.Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>As a list of the whole school repeats each class's. Running numbers are left out of the comparison.</summary>
    private static bool Repeats(List<SheetRow> rows, HashSet<string> seen)
    {
        var said = rows.Select(row => string.Join('\0', row.Cells.Where(cell => cell.Number is not < 1000).Select(cell => cell.Text)))
            .ToList();
        var repeated = said.Count(seen.Contains);
        seen.UnionWith(said);
        return repeated * 2 > rows.Count;
    }

    private static bool ListsPeople(Block block) => block.Rows.Prepend(block.Header).Any(row =>
        row.Cells.Any(cell => AmountColumn.Roughly(cell) is >= 500 and < 100_000_000 and var sum && sum % 50 == 0)
        && (block.Score.Required > 1 || row.Cells.Any(cell => Labels.CouldBeAName(cell.Text))));

    /// <summary>Whether it has a column for each that is wanted of the table, and none that the table lacks.</summary>
    private bool Fits(Block block)
    {
        var places = block.Headings(separator is not null).Where(heading => !heading.StartsWith(Block.Unheaded, StringComparison.Ordinal))
            .Select(PlaceOf).ToList();
        return places.Count > 1 && !places.Contains(-1)
            && _headings.Index().All(one =>
                places.Contains(one.Index) || !wanted.Any(column => column.IsRequired && Has(column, one.Item)));
    }

    private static bool Has(Column column, string heading) => column.RankOf(heading) is not null;

    /// <summary>"Jina" on one sheet is "Name" on another. A note in brackets, such as a currency, must be the same.</summary>
    private int PlaceOf(string heading) =>
        _headings.FindIndex(known => known == heading) is >= 0 and var exact ? exact
        : _headings.FindIndex(known => Column.Letters(known) == Column.Letters(heading)) is >= 0 and var alike ? alike
        : heading.Contains('(') ? -1
        : _headings.FindIndex(known => !known.Contains('(') && wanted.Any(column => Has(column, known) && Has(column, heading)));

    /// <summary>Puts a block's cells in the table's order. A column that is new to the table is added to it.</summary>
    private IEnumerable<SheetRow> Align(Block block)
    {
        List<int> places = [];
        foreach (var heading in block.Headings(separator is not null))
        {
            var place = PlaceOf(heading);
            if (place < 0 || places.Contains(place))
            {
                place = _headings.Count;
                _headings.Add(_headings.Contains(heading) ? $"{heading} ({place + 1})" : heading);
            }
            places.Add(place);
        }
        if (_headings.Count > SheetReader.MaxColumns)
            throw new UnreadableSheetException(SheetReader.Unreadable($"The table has over {SheetReader.MaxColumns} columns."));
        if (places.Index().All(one => one.Index == one.Item)) return block.Rows;
        var sources = Enumerable.Range(0, _headings.Count).Select(place => places.IndexOf(place)).ToArray();
        return block.Rows.Select(row => row with { Cells = [.. sources.Select(source => row[source]), .. row.Cells.Skip(places.Count)] });
    }
}
