using System.Globalization;
using System.Numerics;
using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>How much of one currency a unit of another buys.</summary>
public sealed record RateValue(decimal Value) : IText<RateValue>, INumberText
{
    public static Result<RateValue> Parse(string text) =>
        text.Length <= 30 && text.All(c => char.IsAsciiDigit(c) || c == '.')
            && decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
            && value is >= 0.000001m and <= 1_000_000 && decimal.IsInteger(value * 10_000_000_000)
            ? new RateValue(value)
            : Refusal.BadValue("must be from 0.000001 to 1000000, with at most ten decimals");

    public static RateValue Restore(string text) => new(decimal.Parse(text, CultureInfo.InvariantCulture));

    public override string ToString() => Value.ToString("0.################", CultureInfo.InvariantCulture);
}

/// <summary>What it costs to deliver an amount. The three parts add up to <see cref="Cost"/>, in the sender's currency.</summary>
/// <param name="Rate">Null if nothing is converted.</param>
public sealed record Price(Money AtMidRate, Money Margin, Money Rounding, RateValue? Rate)
{
    public Money Cost => AtMidRate + Margin + Rounding;

    public static Price Unconverted(Money amount) => new(amount, Money.Zero(amount.Currency), Money.Zero(amount.Currency), null);
}

public sealed record AgreedRate(RateValue Mid, Percent Margin)
{
    /// <summary>Whether each figure is within a tenth of this one's. Small steps cannot add up, since they leave this as it is.</summary>
    public bool IsNear(RateValue mid, Percent margin) =>
        Math.Abs(mid.Value - Mid.Value) <= Mid.Value / 10 && Math.Abs(margin.Value - Margin.Value) <= Margin.Value / 10;
}

/// <summary>One direction of one pair, as staff keep it.</summary>
/// <param name="Mid">Before the margin.</param>
public sealed record Rate(Currency From, Currency To, RateValue Mid, Percent Margin, int MaxAgeHours, DateTimeOffset SetAt, string SetBy)
{
    /// <summary>What two members of staff last agreed on, if one has changed it a little since.</summary>
    public AgreedRate? Agreed { get; init; }

    public RateValue Offered => new(Mid.Value * (100 - Margin.Value) / 100);

    public DateTimeOffset StaleAt => SetAt.AddHours(MaxAgeHours);

    public AgreedRate LastAgreed() => Agreed ?? new(Mid, Margin);

    /// <summary>The recipient gets exactly the amount. The cost is rounded up to what can be paid, and the remainder kept apart.</summary>
    public Result<Price> PriceOf(Money delivered)
    {
        var (offered, isExact) = Divide(delivered, Offered.Value);
        if (offered > (long)Amount.Max * From.MinorPerMajor) return Refusal.BadValue("would cost more than 1000000000000");
        var (atMid, atOffered) = (new Money((long)Divide(delivered, Mid.Value).Floor, From), new Money((long)offered, From));
        var cost = new Money(atOffered.Minor + (isExact ? 0 : 1), From).RoundUpToPayable();
        return new Price(atMid, atOffered - atMid, cost - atOffered, Offered);
    }

    /// <summary>In whole numbers, so that no digit is lost.</summary>
    private (BigInteger Floor, bool IsExact) Divide(Money delivered, decimal rate)
    {
        const long Scale = 10_000_000_000_000_000;
        var floor = BigInteger.DivRem(
            (BigInteger)delivered.Minor * From.MinorPerMajor * Scale, new BigInteger(rate * Scale) * To.MinorPerMajor, out var rest);
        return (floor, rest.IsZero);
    }
}
