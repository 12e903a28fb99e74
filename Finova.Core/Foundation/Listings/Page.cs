using System.Buffers.Text;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <param name="NextCursor">Null on the last page. A page before the last may be short, or empty.</param>
public sealed record Page<T>(IReadOnlyList<T> Data, string? NextCursor)
{
    public Page<TNext> Map<TNext>(Func<T, TNext> map) => new([.. Data.Select(map)], NextCursor);
}

public class PageQuery : Request
{
    [Range(1, 100), Description("How many items to give. The default is 25.")]
    public int? Limit { get; init; }

    [Description("The `next_cursor` of the page before.")]
    public Cursor? Cursor { get; set; }

    [Description("The first day to include, in East Africa Time.")]
    public DateOnly? From { get; init; }

    [Description("The last day to include, in East Africa Time.")]
    public DateOnly? To { get; init; }

    internal int Size => Limit ?? 25;

    /// <summary>For items so few that they are all in hand, and need no list.</summary>
    internal Page<T> PageOf<T>(IEnumerable<T?> found, Func<T, bool> matches) where T : class, IListed
    {
        var left = found.OfType<T>()
            .Where(item => matches(item) && EastAfrica.DayOf(item.Stamp.At) is var day && !(day < From || day > To))
            .Where(item => string.CompareOrdinal(item.Stamp.Descending, Cursor?.Position) > 0)
            .OrderBy(item => item.Stamp.Descending, StringComparer.Ordinal).ToList();
        return left.Count > Size ? new(left[..Size], new Cursor(left[Size - 1].Stamp.Descending).ToString()) : new(left, NextCursor: null);
    }

    /// <summary>Makes one page of the pages that this query gave in several books. It ends where the first of them was cut short.</summary>
    internal Page<T> Merge<T>(IReadOnlyList<Page<T>> pages) where T : class, IListed
    {
        var end = pages.Select(page => page.NextCursor).OfType<string>().Select(next =>
            Foundation.Cursor.Restore(next).Position).Min(StringComparer.Ordinal);
        var merged = PageOf(pages.SelectMany(page => page.Data), item =>
            end is null || string.CompareOrdinal(item.Stamp.Descending, end) <= 0);
        return merged.NextCursor is null && end is not null ? merged with { NextCursor = new Cursor(end).ToString() } : merged;
    }

    protected internal override void Check(Problems problems)
    {
        if (From > To) problems.Add(nameof(To), "must not be before from");
    }
}

/// <summary>The position of the last item given. It is a key, not a count, so new items never shift a page.</summary>
public sealed partial record Cursor(string Position) : IText<Cursor>
{
    public static Result<Cursor> Parse(string text) =>
        text.Length <= 80 && Base64Url.IsValid(text) && Encoding.ASCII.GetString(Base64Url.DecodeFromChars(text)) is var position
            && Shape().IsMatch(position)
            ? new Cursor(position)
            : Refusal.BadValue("must be a next_cursor from an earlier page");

    public static Cursor Restore(string text) => Parse(text).Value;

    public override string ToString() => Base64Url.EncodeToString(Encoding.ASCII.GetBytes(Position));

    [GeneratedRegex(@"\A([0-9]{12}|[0-9a-z]{20}(:[0-9a-z]{8}|:~)?)\z")]
    private static partial Regex Shape();
}
