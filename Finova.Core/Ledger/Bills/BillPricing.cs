using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// The arithmetic of every correction. A bill's price and its paid amount may each move either way, and <see cref="Resplit"/> then
/// marks where it stands, so that paying the rest yields exactly the entity's share and one fee. All of this needs its totals.
/// </summary>
public static class BillPricing
{
    public const string FeeTooLarge = "fee_exceeds_amount";

    /// <summary>Sets the amount and the total, by the bill's own fee terms. Rounding to what can be paid goes to the fee.</summary>
    public static Result<Bill> PricedAt(this Bill bill, Money amount, FeeBearer bearer)
    {
        var fee = bill.FeeOn(amount);
        if (bearer == FeeBearer.Customer) return bill with { MerchantAmount = amount, Total = (amount + fee).RoundUpToPayable() };
        var total = amount.RoundUpToPayable();
        return amount > fee
            ? bill with { MerchantAmount = amount, Total = total, BorneFee = fee + total - amount }
            : Refusal.Invalid(FeeTooLarge,
                $"A fee of {fee.Written} would use up {amount.Written}. Bill more, or let the customer bear the fee.");
    }

    public static Result<Bill> Repriced(this Bill bill, Money amount)
    {
        if (!bill.PricedAt(amount, bill.FeeBearer).IsOk(out var priced, out var refusal)) return refusal;
        if (priced.Total < bill.AmountPaid || amount.RoundUpToPayable() < bill.Totals!.Cash)
        {
            return Refusal.Invalid("below_amount_paid",
                $"{bill.AmountPaid.Written} is already paid. "
                + "First refund the difference and reopen the bill, or move or reverse a payment.");
        }
        return priced.Resplit(bill.AmountPaid, bill.FeeTaken, priced.WaiverFor(bill.Totals.Cash, bill.AmountPaid));
    }

    /// <summary>Lowers the price to what has been paid, and waives what is left of the fee.</summary>
    public static Bill WrittenOff(this Bill bill)
    {
        var (paid, amount) = (bill.AmountPaid, bill.MerchantAmount - bill.Creditable());
        var priced = bill.FeeBearer == FeeBearer.Customer
            ? bill with { MerchantAmount = amount, Total = Money.Max(paid, (amount + bill.FeeOn(amount)).RoundUpToPayable()) }
            : bill with { MerchantAmount = amount, Total = paid, BorneFee = Money.Max(bill.FeeTaken, bill.FeeOn(amount)) };
        return priced.Resplit(paid, bill.FeeTaken, waived: priced.Fee - bill.FeeTaken);
    }

    /// <summary>How much of its own amount, as against the fee, is unpaid.</summary>
    public static Money Creditable(this Bill bill) => bill.FeeBearer == FeeBearer.Customer
        ? Money.Min(bill.OwedToEntity, bill.MerchantAmount)
        : (bill.MerchantAmount - bill.AmountPaid).AtLeastZero();

    /// <summary>For money that came through Finova.</summary>
    /// <param name="fee">The part of <paramref name="change"/> that is fee. A refund has none, since no fee is returned.</param>
    public static Bill PaidChangedBy(this Bill bill, Money change, Money fee) =>
        bill.Resplit(bill.AmountPaid + change, bill.FeeTaken + fee, bill.FeeWaived);

    public static Bill WithoutCash(this Bill bill, Money cash)
    {
        var (paid, left) = (bill.AmountPaid - cash, bill.Totals!.Cash - cash);
        return bill.Resplit(paid, bill.FeeTaken, bill.WaiverFor(left, paid)) with { Totals = bill.Totals with { Cash = left } };
    }

    private static Money FeeOn(this Bill bill, Money amount) => bill.FeePercent.OfRoundedUp(amount) + bill.Totals!.FixedFee;

    /// <summary>As if all of the cash had come first. It never takes the customer's total below what they have paid.</summary>
    private static Money WaiverFor(this Bill bill, Money cash, Money paid)
    {
        var unpaid = bill with { AmountPaid = Money.Zero(bill.Currency), Manual = null };
        if (cash.IsZero) return cash;
        var waiver = unpaid.AfterManual(Money.Min(cash, unpaid.OwedInCash)).FeeWaived;
        return bill.FeeBearer == FeeBearer.Customer ? Money.Min(waiver, bill.Total - paid) : waiver;
    }

    /// <summary>The fee that has been taken stands, unless that would leave Finova or the entity with more than its share.</summary>
    private static Bill Resplit(this Bill bill, Money paid, Money feeTaken, Money waived)
    {
        bill = bill with { AmountPaid = paid, Manual = new SplitMark(paid, paid, waived) };
        var (least, most) = ((paid - bill.ForEntity).AtLeastZero(), bill.Fee - waived);
        return bill with { Manual = new SplitMark(paid, ToEntity: paid - Money.Max(least, Money.Min(feeTaken, most)), waived) };
    }
}
