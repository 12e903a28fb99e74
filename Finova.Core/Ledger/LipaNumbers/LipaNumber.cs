using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The number that a customer pays. Its last digit is a Damm check digit, which catches any one slip or swap.</summary>
public sealed record LipaNumber(string Value) : IText<LipaNumber>, INumberText
{
    private static readonly string[] Damm =
        ["0317598642", "7092154863", "4206871359", "1750983426", "6123045978", "3674209581", "5869720134", "8945362017", "9438617205",
            "2581436790"];

    public static LipaNumber FromSerial(int serial)
    {
        var digits = serial.ToString("D7", CultureInfo.InvariantCulture);
        return new LipaNumber(digits + CheckDigit(digits));
    }

    /// <summary>Finova issues eight digits, but an aggregator's numbers may grow longer.</summary>
    public static Result<LipaNumber> Parse(string text) =>
        text.Length is >= 8 and <= 15 && text.All(char.IsAsciiDigit) && CheckDigit(text) == '0'
            ? new LipaNumber(text)
            : Refusal.BadValue("must be a Lipa Number: eight digits, the last a check digit");

    public static LipaNumber Restore(string text) => new(text);

    public override string ToString() => Value;

    private static char CheckDigit(string digits) => digits.Aggregate('0', (state, digit) => Damm[state - '0'][digit - '0']);
}
