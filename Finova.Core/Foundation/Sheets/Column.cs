namespace Finova.Core.Foundation;

/// <summary>A column that a reader wants, and the headings that people give it. Case, spacing and punctuation do not count.</summary>
/// <param name="Headings">The best first. Its own name comes before them all.</param>
public sealed record Column(string Name, bool IsRequired, params string[] Headings)
{
    private readonly string[] _plain = [.. Headings.Prepend(Name).Select(Plain)];

    /// <summary>What a page calls it.</summary>
    public string Label { get; init; } = Name;

    /// <summary>Whether several of a file's columns may be used for it together.</summary>
    public bool Joins { get; init; }

    /// <summary>Lower is better. Null if the heading is not this column's.</summary>
    public int? RankOf(string heading) => heading.Length <= 100 && Array.IndexOf(_plain, Plain(heading)) is >= 0 and var rank ? rank : null;

    /// <summary>Also drops a note in brackets, as in "Amount (TZS)".</summary>
    public static string Plain(string heading) =>
        Letters(heading.IndexOfAny(['(', '[']) is > 0 and var note ? heading[..note] : heading);

    public static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToLowerInvariant();
}

/// <summary>The headings that a person chose, by the name of the column that they are for.</summary>
/// <param name="IsComplete">They saw every heading, so nothing that they left out is to be guessed.</param>
public sealed record ColumnChoices(IReadOnlyDictionary<string, string[]> Headings, bool IsComplete = false)
{
    public static readonly ColumnChoices None = new(new Dictionary<string, string[]>());

    public bool Settles(string column) => IsComplete || Headings.ContainsKey(column);
}

/// <param name="UsedAs">Null if the column is not used.</param>
/// <param name="Samples">Its first few different values.</param>
public sealed record ColumnUse(string Heading, string? UsedAs, IReadOnlyList<string> Samples);

/// <param name="Reason">Why it is not used.</param>
public sealed record SheetUse(string Name, bool IsUsed, int RowCount, string? Reason);
