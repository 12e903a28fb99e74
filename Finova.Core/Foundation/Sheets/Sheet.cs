using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;

namespace Finova.Core.Foundation;

/// <summary>A file's table: the rows under its header, from every sheet that is used, without blank ones.</summary>
/// <param name="Headings">One for each column, and no two alike.</param>
/// <param name="Separator">Null for a workbook.</param>
public sealed record Sheet(SheetRow Header, IReadOnlyList<string> Headings, IReadOnlyList<SheetRow> Rows, char? Separator)
{
    public IReadOnlyList<SheetUse> Sheets { get; init; } = [];

    /// <summary>What stands above the header.</summary>
    public string Title { get; init; } = "";

    /// <summary>What a person must settle about the file's other sheets, before these rows can be taken for all of it.</summary>
    public Refusal? Question { get; init; }

    /// <summary>Where each wanted column is. One that the file lacks is absent.</summary>
    public ImmutableDictionary<string, int[]> Places { get; init; } = ImmutableDictionary<string, int[]>.Empty;

    /// <summary>The same for every file with these headings, in whatever order.</summary>
    public string LayoutKey => Base32.Hash(string.Join('\0', Headings.Where(IsWritten).Order(StringComparer.Ordinal)));

    public IEnumerable<int> Unused => Enumerable.Range(0, Headings.Count).Except(Places.Values.SelectMany(places => places));

    public ColumnChoices Choices =>
        new(Places.ToDictionary(one => one.Key, one => Array.ConvertAll(one.Value, place => Headings[place])), IsComplete: true);

    public int[] PlacesOf(string column) => Places.GetValueOrDefault(column, []);

    public string HeadingOf(string column) => string.Join(" + ", PlacesOf(column).Select(place => Headings[place]));

    /// <summary>Several columns are joined with spaces.</summary>
    public Cell At(SheetRow row, string column) => PlacesOf(column) switch
    {
        [] => Cell.Blank,
        [var only] => row[only],
        var several => several.Select(place => row[place]).FirstOrDefault(cell => cell.Fault is not null)
            ?? new(string.Join(' ', several.Select(place => row[place].Text).Where(text => text != ""))),
    };

    public IEnumerable<Cell> Down(string column) => PlacesOf(column).SelectMany(Down);

    public IEnumerable<Cell> Down(int place) => Rows.Select(row => row[place]).Where(cell => !cell.IsBlank);

    /// <summary>Leaves out those that have neither a heading nor a value.</summary>
    public List<ColumnUse> Uses() =>
    [
        .. Headings.Select((heading, place) => new ColumnUse(
                heading, Places.FirstOrDefault(one => one.Value.Contains(place)).Key,
                [.. Down(place).Select(cell => cell.Text.AtMost(40)).Distinct().Take(3)]))
            .Where(use => use.Samples.Count > 0 || IsWritten(use.Heading)),
    ];

    public Sheet With(string column, params int[] places) => places is [] ? this : this with { Places = Places.SetItem(column, places) };

    /// <summary>Places what was chosen. A heading's case and spacing need not be the file's.</summary>
    public Result<Sheet> Choose(IReadOnlyList<Column> columns, ColumnChoices choices)
    {
        var sheet = this;
        foreach (var column in columns)
        {
            foreach (var heading in choices.Headings.GetValueOrDefault(column.Name, []))
            {
                var found = Headings.Index().Where(one => one.Item == heading || Same(one.Item, heading)).OrderBy(one =>
                    one.Item != heading);
                if (found.Select(one => (int?)one.Index).FirstOrDefault() is not { } place)
                    return Refusal.Invalid("missing_columns", $"No column is headed \"{heading}\". The file has {Quote(Headings)}.");
                if (!sheet.Unused.Contains(place)) return Ambiguous($"\"{heading}\" is chosen twice. Use each column once.");
                if (!column.Joins && sheet.Places.ContainsKey(column.Name)) return Ambiguous($"Choose only one column for {column.Label}.");
                sheet = sheet.With(column.Name, [.. sheet.PlacesOf(column.Name), place]);
            }
        }
        return sheet;

        static bool Same(string a, string b) => Column.Letters(a) is not "" and var letters && letters == Column.Letters(b);
    }

    /// <summary>The unused columns that have a heading of this one. Its own name puts the others out of the question.</summary>
    public int[] Candidates(Column column) =>
        Unused.Where(place => column.RankOf(Headings[place]) == 0).ToArray() is [var own] ? [own]
        : [.. Unused.Where(place => column.RankOf(Headings[place]) is not null)];

    /// <summary>A separator inside a value without quotes, as in 500,000, moves every cell after it.</summary>
    public string? ShiftOf(SheetRow row, string amountColumn)
    {
        if (Separator is not { } separator) return null;
        foreach (var place in PlacesOf(amountColumn))
        {
            var (amount, next) = (row[place].Text, row[place + 1].Text);
            var looksCut = separator == ',' && amount is [.., >= '0' and <= '9'] && amount.Count(char.IsAsciiDigit) <= 3
                && next.Length >= 3 && next.Take(3).All(char.IsAsciiDigit) && (next.Length == 3 || next[3] is '.' or '/');
            if (looksCut && (row.Cells.Count > Headings.Count || Header[place + 1].IsBlank || next is ['0', '0', ..]))
                return $"has {amount},{next} without quotes, which reads as two values: remove the comma, or put quotes around it";
        }
        return row.Cells.Skip(Headings.Count).Any(cell => !cell.IsBlank)
            ? $"has more values than the header has columns: put quotes around any that holds '{separator}'"
            : null;
    }

    public static Refusal Ambiguous(string sentence) => Refusal.Invalid("ambiguous_columns", sentence);

    public static string Quote(IEnumerable<string> names) => string.Join(", ", names.Take(30).Select(name => $"\"{name}\""));

    private static bool IsWritten(string heading) => !heading.StartsWith(Block.Unheaded, StringComparison.Ordinal);
}
