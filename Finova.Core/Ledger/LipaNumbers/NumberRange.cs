using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>A run of seven-digit serials, both ends included. A serial and its check digit make a Lipa Number.</summary>
public sealed record NumberRange(int First, int Last)
{
    public static readonly NumberRange Test = new(8_000_000, 9_999_999);

    /// <summary>Stands in for the aggregator in the local runner's live mode.</summary>
    public static readonly NumberRange Simulated = new(7_000_000, 7_999_999);

    public int Size => Last + 1 - First;

    /// <summary>
    /// Whether a QR code for these numbers would name an acquirer that may not be theirs, and so could pay someone else. With no
    /// acquirer id set it names Selcom, whose published numbers all begin with 6 or 70.
    /// </summary>
    public bool NeedsAcquirerId(Settings settings) =>
        settings.LipaNumbers.AcquirerId is null && settings.Selcom.Url is null && (First < 6_000_000 || Last > 7_099_999);

    public static Result<NumberRange[]> ParseList(string text)
    {
        List<NumberRange> ranges = [];
        foreach (var item in text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            if (item.Split('-') is not [var first, var last] || Serial(first) is not { } from || Serial(last) is not { } to || from > to)
                return Refusal.BadValue("must be ranges of seven digits, like 6360000-6369999, with commas between them");
            ranges.Add(new NumberRange(from, to));
        }
        return ranges.ToArray();
    }

    private static int? Serial(string text) =>
        text.Length == 7 && text.All(char.IsAsciiDigit) ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
