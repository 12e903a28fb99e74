using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>Finds, among bills that no row matched, one that a new row may be a correction of.</summary>
internal sealed class NearMisses(IEnumerable<Bill> bills)
{
    /// <summary>Bounds the work for a name that thousands share.</summary>
    private const int MaxCompared = 200;

    private readonly ILookup<string, Bill> _byClue =
        bills.SelectMany(bill => CluesOf(bill.Name), (bill, clue) => (bill, clue)).ToLookup(one => one.clue, one => one.bill);

    /// <summary>Names that are nearly the same share at least one of these.</summary>
    public static IEnumerable<string> CluesOf(string name) =>
        Labels.WordsOf(name).Where(word => !char.IsDigit(word[0])).SelectMany(word =>
            new[] { word[..Math.Min(2, word.Length)] + "*", word })
            .Select(clue => clue + DigitsOf(name)).Distinct();

    /// <summary>Without regard to case and spacing.</summary>
    public static string Plain(string text) => string.Concat(text.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant();

    public Bill? For(ImportRow row) => CluesOf(row.Name).OrderBy(clue => _byClue[clue].Count())
        .SelectMany(clue => _byClue[clue]).Take(MaxCompared).Where(bill => IsNear(row, bill))
        .MinBy(bill => (Plain(bill.Name) != Plain(row.Name), bill.Phone != row.Phone));

    private static bool IsNear(ImportRow row, Bill bill)
    {
        if (row.Admission is not null && bill.Admission is not null && Plain(row.Admission) != Plain(bill.Admission))
            return Plain(row.Name) == Plain(bill.Name) && Plain(row.Memo) == Plain(bill.Memo);
        if (Plain(row.Memo) == Plain(bill.Memo)) return AreAlike(row.Name, bill.Name);
        if (Plain(row.Name) != Plain(bill.Name)) return false;
        if (row.MerchantAmount == bill.MerchantAmount && IsShortFor(row.Memo, bill.Memo)) return true;
        // "Term 2" and "Term II" are next term's bills, not slips for "Term 1" and "Term I".
        return NumbersOf(row.Memo) == NumbersOf(bill.Memo)
            && Distance(Column.Letters(row.Memo), Column.Letters(bill.Memo)) <= (row.Memo.Length < 6 ? 0 : 2);
    }

    /// <summary>As "Term 1" is for "Term 1 2027", whichever was typed first.</summary>
    private static bool IsShortFor(string a, string b) =>
        a.StartsWith(b + " ", StringComparison.OrdinalIgnoreCase) || b.StartsWith(a + " ", StringComparison.OrdinalIgnoreCase)
        || a.EndsWith(" " + b, StringComparison.OrdinalIgnoreCase) || b.EndsWith(" " + a, StringComparison.OrdinalIgnoreCase);

    /// <summary>A slip of a letter or two, names in another order, or a name added or left out.</summary>
    private static bool AreAlike(string a, string b)
    {
        HashSet<string> first = [.. Labels.WordsOf(a)], second = [.. Labels.WordsOf(b)];
        return first.IsSubsetOf(second) || second.IsSubsetOf(first) || Distance(Plain(a), Plain(b)) <= Math.Min(2, a.Length / 4);
    }

    private static string DigitsOf(string text) => string.Concat(text.Where(char.IsDigit));

    private static string NumbersOf(string text) =>
        DigitsOf(text) + string.Concat(Labels.WordsOf(text).Where(word => word.Length == 1 || word.All(c => c is 'i' or 'v' or 'x')));

    /// <summary>How many letters must be added, dropped or changed. Anything over two is given as three.</summary>
    private static int Distance(ReadOnlySpan<char> a, ReadOnlySpan<char> b, int left = 2)
    {
        var shared = a.CommonPrefixLength(b);
        a = a[shared..];
        b = b[shared..];
        if (a.IsEmpty || b.IsEmpty) return Math.Min(a.Length + b.Length, left + 1);
        return left == 0 ? 1
            : 1 + Math.Min(Distance(a[1..], b[1..], left - 1), Math.Min(Distance(a[1..], b, left - 1), Distance(a, b[1..], left - 1)));
    }
}
