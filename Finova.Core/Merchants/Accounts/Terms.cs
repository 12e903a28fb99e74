using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Whether a bill's fee goes on top of its amount, or comes out of it.</summary>
public enum FeeBearer { Customer, Entity }

/// <summary>What an entity is charged and what is held back, or the least of each that an account allows.</summary>
public sealed record Terms(Percent FeePercent, Amount FeeFixed, Percent ReservePercent, int ReserveDays)
{
    public static readonly Terms Default = new(new Percent(0.5m), new Amount(0), new Percent(0), 30);
    public static readonly Terms Zero = new(new Percent(0), new Amount(0), new Percent(0), 0);

    public Terms AtLeast(Terms floors) => new(
        new Percent(Math.Max(FeePercent.Value, floors.FeePercent.Value)),
        new Amount(Math.Max(FeeFixed.Value, floors.FeeFixed.Value)),
        new Percent(Math.Max(ReservePercent.Value, floors.ReservePercent.Value)),
        Math.Max(ReserveDays, floors.ReserveDays));

    public Money FixedFeeIn(Currency currency) => new((long)Math.Ceiling(FeeFixed.Value * currency.MinorPerMajor), currency);

    /// <summary>The fee goes on top, and the total is rounded up to what a customer can pay.</summary>
    public Money TotalFor(Money merchantAmount) =>
        (merchantAmount + FeePercent.OfRoundedUp(merchantAmount) + FixedFeeIn(merchantAmount.Currency)).RoundUpToPayable();
}
