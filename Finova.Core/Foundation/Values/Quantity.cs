using System.Globalization;

namespace Finova.Core.Foundation;

/// <summary>How many of something are billed. It may be a fraction, such as 2.5 kilos.</summary>
public sealed record Quantity(decimal Value) : IText<Quantity>, INumberText
{
    public static Result<Quantity> Parse(string text) =>
        text.Length <= 20 && text.All(c => char.IsAsciiDigit(c) || c == '.')
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && value is > 0 and <= 1_000_000 && decimal.IsInteger(value * 1000)
            ? new Quantity(value)
            : Refusal.BadValue("must be more than 0 and at most 1000000, with at most three decimals");

    public static Quantity Restore(string text) => Parse(text).Value;

    public override string ToString() => Value.ToString("0.###", CultureInfo.InvariantCulture);
}
