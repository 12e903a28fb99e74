using System.Globalization;

namespace Finova.Core.Foundation;

/// <summary>A signed number of minor units. Arithmetic throws on overflow and on mixed currencies.</summary>
public sealed record Money(long Minor, Currency Currency) : IText<Money>
{
    public bool IsZero => Minor == 0;
    public bool IsPositive => Minor > 0;
    public decimal Major => (decimal)Minor / Currency.MinorPerMajor;

    /// <summary>As the API writes it: <c>502500.00</c>.</summary>
    public string Text => Major.ToString("F" + Currency.Decimals, CultureInfo.InvariantCulture);

    /// <summary>Without decimals if it is whole: <c>502500</c>.</summary>
    public string ShortText => Minor % Currency.MinorPerMajor == 0 ? Major.ToString("F0", CultureInfo.InvariantCulture) : Text;

    /// <summary>As people read it: <c>TZS 502,500</c>, with cents only if there are any.</summary>
    public string Written => $"{Currency} {Major.ToString(decimal.IsInteger(Major) ? "N0" : "N2", CultureInfo.InvariantCulture)}";

    public static Money Zero(Currency currency) => new(0, currency);

    public static Money operator +(Money a, Money b) => new(checked(a.Minor + MinorOf(b, a.Currency)), a.Currency);

    public static Money operator -(Money a, Money b) => a + -b;

    public static Money operator -(Money a) => new(checked(-a.Minor), a.Currency);

    public static bool operator <(Money a, Money b) => a.Minor < MinorOf(b, a.Currency);

    public static bool operator >(Money a, Money b) => b < a;

    public static Money Min(Money a, Money b) => a < b ? a : b;

    public static Money Max(Money a, Money b) => a > b ? a : b;

    public static Money Sum(IEnumerable<Money> amounts, Currency currency) => amounts.Aggregate(Zero(currency), (sum, one) => sum + one);

    public Money AtLeastZero() => IsPositive ? this : Zero(Currency);

    /// <summary>The share <paramref name="part"/> / <paramref name="whole"/> of this, rounded down to the minor unit.</summary>
    public Money Share(long part, long whole) => new(checked((long)((Int128)Minor * part / whole)), Currency);

    public Money RoundDownToPayable() => new(Minor - (Minor % Currency.PayableStepMinor), Currency);

    public Money RoundUpToPayable() => new Money(Minor + Currency.PayableStepMinor - 1, Currency).RoundDownToPayable();

    public static Result<Money> Parse(string text) =>
        text.Split(' ') is [var number, var code] && long.TryParse(number, CultureInfo.InvariantCulture, out var minor)
            ? Currency.Parse(code).Map(currency => new Money(minor, currency))
            : Refusal.BadValue("must be minor units and a currency");

    public static Money Restore(string text) => Parse(text).Value;

    /// <summary>As it is stored, in minor units: <c>50250000 TZS</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Minor} {Currency}");

    private static long MinorOf(Money money, Currency expected) =>
        money.Currency == expected ? money.Minor : throw new InvalidOperationException($"{money.Currency} was mixed with {expected}.");
}
