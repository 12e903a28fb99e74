namespace Finova.Core.Foundation;

/// <summary>Tells the words with which a sheet speaks of its own rows, in English and Swahili, from people's names.</summary>
public static class Labels
{
    private static readonly HashSet<string> TotalWords = Set("total totals subtotal subtotals grandtotal sum jumla");

    private static readonly HashSet<string> GroupWords = Set(
        "darasa kidato class form grade std standard stream year nursery chekechea awali baby middle pre unit boys girls wavulana "
        + "wasichana boarding boarders day bweni kutwa term muhula page ukurasa school shule primary secondary msingi sekondari");

    private static readonly HashSet<string> SmallWords = Set(
        "grand sub kuu ndogo yote zote wote nzima ya la cha wa za for of the all amount fee fees ada kiasi due students pupils wanafunzi "
        + "expected payable outstanding balance deni madeni one two three four five six seven kwanza pili tatu nne tano sita saba "
        + "i ii iii iv v vi vii a b c d e f tzs tsh");

    public static HashSet<string> Set(string words) => [.. words.Split(' ')];

    /// <summary>In lower case, without punctuation.</summary>
    public static string[] WordsOf(string text) =>
        string.Concat(text.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Such as "Jumla Darasa I", but not "Total Petroleum".</summary>
    public static bool IsTotal(string text) => MentionsTotal(text) && WordsOf(text).All(IsKnown);

    public static bool MentionsTotal(string text) => text.Length <= 60 && WordsOf(text).Any(TotalWords.Contains);

    /// <summary>Such as "Darasa la Pili" or "Form 2B".</summary>
    public static bool IsGroup(string text) =>
        text.Length <= 60 && WordsOf(text) is var words && words.Any(GroupWords.Contains) && words.All(IsKnown);

    public static bool CouldBeAName(string text) =>
        text.Length <= 60 && WordsOf(text) is { Length: >= 2 and <= 4 } words && !words.Any(word => word.Length > 1 && IsKnown(word));

    private static bool IsKnown(string word) =>
        TotalWords.Contains(word) || GroupWords.Contains(word) || SmallWords.Contains(word) || char.IsDigit(word[0]);
}
