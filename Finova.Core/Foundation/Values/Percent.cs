using System.Globalization;

namespace Finova.Core.Foundation;

public sealed record Percent(decimal Value) : IText<Percent>, INumberText
{
    private const long Scale = 10_000;

    public static Result<Percent> Parse(string text) =>
        text.Length <= 20 && text.All(c => char.IsAsciiDigit(c) || c == '.')
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && value <= 100 && decimal.IsInteger(value * Scale)
            ? new Percent(value)
            : Refusal.BadValue("must be from 0 to 100, with at most four decimals");

    public static Percent Restore(string text) => Parse(text).Value;

    public Money OfRoundedDown(Money money) => money.Share((long)(Value * Scale), 100 * Scale);

    public Money OfRoundedUp(Money money) => money - new Percent(100 - Value).OfRoundedDown(money);

    public override string ToString() => Value.ToString("0.####", CultureInfo.InvariantCulture);
}
