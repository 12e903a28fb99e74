using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>What a refund or a chargeback took from one payment.</summary>
/// <param name="Reopened">How much of it came off its bill's paid amount.</param>
public sealed record ReturnedPart(ObjectId PaymentId, Money Amount, Money FromExcess, Money Reopened)
{
    public Money FromEntity => Amount - FromExcess;

    /// <summary>For money that reopens nothing.</summary>
    public static ReturnedPart Plain(ObjectId payment, Money amount, Money fromExcess) =>
        new(payment, amount, fromExcess, Money.Zero(amount.Currency));
}

public enum ReturnKind { Refund, Chargeback }

/// <summary>Takes money that goes back to its payer off its payments and bills, and puts it on again. The caller books the money.</summary>
[Service]
public sealed class PaymentReturns(BillCorrections corrections)
{
    /// <summary>Each may reopen a bill and its invoice, and all of that must fit one commit.</summary>
    public const int MaxParts = 6;

    /// <summary>The amount itself, unless its money is on too many bills. The rest can then be returned afterwards.</summary>
    public static async Task<Money> MostAtOnceAsync(Transaction transaction, Payment payment, Money amount)
    {
        if (payment.AppliedAs is null || await FitsAsync(amount.Minor)) return amount;
        var (fits, tooMuch) = (0L, amount.Minor);
        while (tooMuch - fits > 1)
        {
            var middle = fits + ((tooMuch - fits) / 2);
            (fits, tooMuch) = await FitsAsync(middle) ? (middle, tooMuch) : (fits, middle);
        }

        return amount with { Minor = fits };

        async Task<bool> FitsAsync(long minor) =>
            (await PlanAsync(transaction, payment, amount with { Minor = minor }, reopen: false)).Count <= MaxParts;
    }

    public static async Task<Refusal?> WhyNotAtOnceAsync(Transaction transaction, Payment payment, Money amount) =>
        await MostAtOnceAsync(transaction, payment, amount) is var most && most == amount ? null : Refusal.Invalid("too_many_bills",
            $"This money is on more than {MaxParts} bills. Return at most {most.RoundDownToPayable().Text} now, and then the rest.");

    /// <summary>Follows the money to where it now is: any excess first, then the bills that it went on to, and its own bill last.</summary>
    /// <param name="reopen">By default, only a bill that is partly paid is reopened.</param>
    public static async Task<List<ReturnedPart>> PlanAsync(Transaction transaction, Payment payment, Money amount, bool? reopen)
    {
        var holders = (await transaction.WithAppliedAsync(payment)).AsEnumerable().Reverse().ToList();
        var excessToTake = Money.Min(amount, Money.Sum(holders.Select(one => one.Excess), amount.Currency));
        var restToTake = amount - excessToTake;
        // A default refund leaves each payment its fee. A smaller one empties the newest before it touches another.
        var leavesFees = amount.Minor >= holders.Refundable().Minor;
        List<ReturnedPart> parts = [];
        foreach (var holder in holders)
        {
            var fromExcess = Money.Min(excessToTake, holder.Excess);
            var heldByTheRest = Money.Sum(holders.Skip(parts.Count + 1).Select(one => one.Held.AtLeastZero()), amount.Currency);
            var wanted = leavesFees ? Money.Max(Money.Min(restToTake, holder.Held - holder.Fee), restToTake - heldByTheRest) : restToTake;
            var fromEntity = holder == payment ? restToTake : Money.Min(wanted, holder.Held).AtLeastZero();
            (excessToTake, restToTake) = (excessToTake - fromExcess, restToTake - fromEntity);
            parts.Add(new(holder.Id, fromExcess + fromEntity, fromExcess, await ToReopenAsync(transaction, holder, fromEntity, reopen)));
        }
        return parts.FindAll(part => part.Amount.IsPositive);
    }

    public async Task TakeAsync(Transaction transaction, IEnumerable<ReturnedPart> parts, ReturnKind kind, Correction correction)
    {
        foreach (var part in parts)
        {
            var payment = await transaction.ReadPaymentAsync(part.PaymentId);
            if (payment.TransferId is null && part.FromEntity.IsPositive)
            {
                var bill = await corrections.ReadAsync(transaction, correction.Realm, payment.BillId);
                var owed = part.Reopened.IsZero ? "The bill was not reopened." : $"{part.Reopened.Written} is owed again.";
                var what = $"{kind} of {part.FromEntity.Written}. {owed}";
                payment = await ChangeBillAsync(transaction, bill, payment, -part.Reopened, part.FromEntity, what, correction);
            }
            await CountAsync(transaction, payment with { Excess = payment.Excess - part.FromExcess }, part.Amount, kind);
        }
    }

    /// <summary>Call it once the money is back in its accounts. What its bill no longer needs becomes excess.</summary>
    public async Task UndoAsync(Transaction transaction, IEnumerable<ReturnedPart> parts, ReturnKind kind, Correction correction)
    {
        foreach (var part in parts)
        {
            var payment = await transaction.ReadPaymentAsync(part.PaymentId);
            if (payment.TransferId is null && part.FromEntity.IsPositive)
            {
                var bill = await corrections.ReadAsync(transaction, correction.Realm, payment.BillId);
                var isVoided = bill is { InvoiceId: not null, ClosedAt: not null };
                var paidAgain = isVoided ? Money.Zero(bill.Currency) : Money.Min(part.Reopened, bill.AmountDue);
                var what = $"{kind} of {part.FromEntity.Written} undone.";
                payment = await ChangeBillAsync(transaction, bill, payment, paidAgain, -part.FromEntity, what, correction);
                payment = KeepAsExcess(transaction, payment, part.Reopened - paidAgain);
            }
            await CountAsync(transaction, payment with { Excess = payment.Excess + part.FromExcess }, -part.Amount, kind);
        }
    }

    /// <summary>Accepted excess never counted on the bill. It goes back before anything that did.</summary>
    private static async Task<Money> ToReopenAsync(Transaction transaction, Payment payment, Money fromEntity, bool? reopen)
    {
        var isPartlyPaid = (await transaction.ReadBillAsync(payment.BillId)).StatusAt(transaction.Now) == BillStatus.Partial;
        if (payment.TransferId is not null || !(reopen ?? isPartlyPaid)) return Money.Zero(fromEntity.Currency);
        var counted = (await transaction.ShareOfAsync(payment)).Paid;
        var accepted = (payment.Held - counted).AtLeastZero();
        return Money.Min(fromEntity - accepted, counted).AtLeastZero();
    }

    private static Payment KeepAsExcess(Transaction transaction, Payment payment, Money amount)
    {
        if (amount.IsZero) return payment;
        transaction.Post(EntryKind.TakenOffBill, payment.Id.ToString(), $"Came back, and is no longer owed: {payment.Memo}",
            new(LedgerAccount.Available, -amount), new(LedgerAccount.Excess, amount));
        return payment with { Excess = payment.Excess + amount, MerchantAmount = payment.MerchantAmount - amount };
    }

    private static async Task CountAsync(Transaction transaction, Payment payment, Money amount, ReturnKind kind)
    {
        Save(amount.IsPositive ? payment with { ReducedAt = transaction.Now } : payment);
        if (amount.Minor < 0) await transaction.NoteCreditAsync(payment);
        foreach (var source in await transaction.SourcesOfAsync(payment)) Save(source with { Applied = source.AppliedElsewhere - amount });

        void Save(Payment one) => transaction.Put(one.Id.RowKey,
            kind == ReturnKind.Refund ? one with { Refunded = one.Refunded + amount }
                : one with { ChargedBack = one.ChargedBack + amount });
    }

    /// <summary>Gives the payment with its new share, for the caller to store.</summary>
    private async Task<Payment> ChangeBillAsync(
        Transaction transaction, Bill bill, Payment payment, Money paid, Money returned, string what, Correction correction)
    {
        var share = await transaction.ShareOfAsync(payment);
        if (!paid.IsZero) bill = bill.PaidChangedBy(paid, fee: Money.Zero(bill.Currency));
        bill = bill with { Totals = bill.Totals! with { Returned = (bill.Totals.Returned + returned).AtLeastZero() } };
        await corrections.SaveAsync(transaction, bill, what, correction, payment);
        return payment with { Share = share with { Paid = share.Paid + paid } };
    }
}
