using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>Reads an amount as people and other systems write it, and refuses what could mean two things.</summary>
public static partial class WrittenAmount
{
    public static Result<Amount> Parse(string text)
    {
        if (text.Length > 60) return Refusal.BadValue("is too long to be an amount");
        var bare = Bare(text);
        if (Ambiguous().IsMatch(bare)) return Refusal.BadValue("could mean thousands or decimals; write it without the point");
        var match = new[] { PointDecimals(), CommaDecimals() }.Select(form => form.Match(bare)).FirstOrDefault(found => found.Success);
        if (match is null) return Refusal.BadValue(bare.StartsWith('-') ? "must not be negative" : "is not an amount");
        var decimals = match.Groups["decimals"].Value.TrimEnd('0');
        return Amount.Parse(string.Concat(match.Groups["whole"].Value.Where(char.IsAsciiDigit)) + (decimals == "" ? "" : "." + decimals));
    }

    /// <summary>Without the signs for shillings.</summary>
    internal static string Bare(string text) => Decoration().Replace(text.Trim(), "");

    [GeneratedRegex(@"\A(TZS|TShs?\.?|Shs?\.?)\s*|\s*(/=|/-|TZS|TShs?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Decoration();

    [GeneratedRegex(@"\A0*[1-9][0-9]{0,2}\.[0-9]{3}\z")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"\A(?<whole>[0-9]+|[1-9][0-9]{0,2}(,[0-9]{3})+|[1-9][0-9]{0,2}(\p{Zs}[0-9]{3})+)(\.(?<decimals>[0-9]+))?\z")]
    private static partial Regex PointDecimals();

    [GeneratedRegex(@"\A(?<whole>[0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+|[1-9][0-9]{0,2}(\p{Zs}[0-9]{3})+)(,(?<decimals>[0-9]{1,2}))?\z")]
    private static partial Regex CommaDecimals();
}
