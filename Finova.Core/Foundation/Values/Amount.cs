using System.Globalization;
using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>An amount as a caller gave it, before its currency is known.</summary>
public sealed partial record Amount(decimal Value) : IText<Amount>, INumberText
{
    public const decimal Max = 1_000_000_000_000m;

    public static Result<Amount> Parse(string text)
    {
        if (text.StartsWith('-')) return Refusal.BadValue("must not be negative");
        if (!Plain().IsMatch(text))
            return Refusal.BadValue("must be digits with at most one decimal point and no separators, like 502500.00");
        if (text.Split('.') is [_, { Length: > 2 }]) return Refusal.BadValue("must have at most two decimals");
        return decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value) && value <= Max
            ? new Amount(value)
            : Refusal.BadValue("must be at most 1000000000000");
    }

    public static Amount Restore(string text) => new(decimal.Parse(text, CultureInfo.InvariantCulture));

    public Result<Money> In(Currency currency) =>
        Value * currency.MinorPerMajor is var minor && decimal.IsInteger(minor)
            ? new Money((long)minor, currency)
            : Refusal.BadValue($"must have no decimals in {currency}");

    /// <summary>For an amount that is to move, which cannot be zero.</summary>
    public Result<Money> MovingIn(Currency currency) => Value == 0 ? Refusal.BadValue("must be more than zero") : In(currency);

    /// <summary>For an amount that a customer pays or that is paid out.</summary>
    public Result<Money> PayableIn(Currency currency) =>
        MovingIn(currency).IsOk(out var money, out var refusal)
            ? money == money.RoundDownToPayable() ? money : Refusal.BadValue("must be whole shillings")
            : refusal;

    public override string ToString() => Value.ToString("0.##", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\A[0-9]+(\.[0-9]+)?\z")]
    private static partial Regex Plain();
}

/// <summary>Marks a value that may arrive as a JSON number as well as a string.</summary>
public interface INumberText;
