using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>Finds, in a heading, a title or a cell's format, a sign that amounts are not plain amounts of the expected currency.</summary>
public static partial class MoneySigns
{
    private static readonly Dictionary<string, string> Currencies = new[]
    {
        "TZS tzs tsh tshs", "USD usd $ dollar dollars dola", "EUR eur € euro euros", "GBP gbp £ pounds", "KES kes ksh kshs",
        "UGX ugx ush", "RWF rwf", "ZAR zar", "INR inr ₹", "CNY cny ¥", "AED aed",
    }.Select(line => line.Split(' ')).SelectMany(words => words[1..], (words, sign) => (sign, words[0])).ToDictionary();

    /// <summary>The codes of the currencies that a text names.</summary>
    public static List<string> CurrenciesIn(string text) =>
    [
        .. Signs().Matches(text).Select(match => Currencies.GetValueOrDefault(match.Value.ToLowerInvariant())).OfType<string>().Distinct(),
    ];

    /// <summary>The other currency or unit that a text gives, if it does not give the expected one too.</summary>
    public static string? OtherIn(string text, Currency expected) =>
        Scale().IsMatch(text) ? "thousands or millions"
        : CurrenciesIn(text) is [var other, ..] named && !named.Contains(expected.Code) ? other
        : null;

    /// <summary>A format writes its currency as <c>[$€-407]</c>, or bare. <c>[$-409]</c> names only a language.</summary>
    public static string? OtherInFormat(string? format, Currency expected) =>
        format is null or "General" ? null
        : format.Contains('%') ? "per cent"
        : CurrenciesIn(format.Replace("[$", "[").Replace("\\", "")).Find(code => code != expected.Code);

    [GeneratedRegex(@"\p{L}+|\p{Sc}")]
    private static partial Regex Signs();

    [GeneratedRegex(
        @"(?<![0-9])['’‘`(]000\b|(?<![0-9][,. ]?)\b000['’]?s?\)|\b000['’]?s\b|\bx ?1,?000\b|\b(thousands|millions|maelfu|mamilioni)\b|"
        + @"\((elfu|milioni|k|m)\)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Scale();
}
