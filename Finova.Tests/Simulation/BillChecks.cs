using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Tests.Simulation;

/// <summary>Invariant 9, worked out from the journal and the bill's terms in plain integers.</summary>
public static class BillChecks
{
    public static void Check(World world, Issued issued)
    {
        var book = issued.Book.Partition;
        var bill = world.Rows<Bill>(book, "bill:").Single(one => one.Number.Value == issued.Number);
        if (bill.TransferId is not null) return;
        var payments = world.Rows<Payment>(book, "pay:").Where(one => one.BillId == bill.Id).ToList();
        var references = payments.Select(one => one.Id.ToString()).Append(bill.Id.ToString()).ToHashSet();
        var postings = world.Rows<Entry>(book, Entry.Prefix)
            .Where(entry => entry.Kind != EntryKind.ExcessAccepted && references.Contains(entry.Reference))
            .SelectMany(entry => entry.Postings).ToList();
        var cash = payments.Where(one => one is { IsManual: true, IsReversed: false, AppliedAs: null }).ToList();
        var reopened = world.Rows<Payout>(book, "ref:").Where(one => one.HeldIn is not null).SelectMany(one => one.Refund.Parts ?? [])
            .Concat(world.Rows<Chargeback>(book, "cb:").Where(one => !one.IsReversed).SelectMany(one => one.Parts ?? []))
            .Where(part => references.Contains(part.PaymentId.ToString())).Sum(part => part.Reopened.Minor);
        var toEntity = postings.Cents(LedgerAccount.Available) + cash.Sum(one => one.Amount.Minor) - reopened;
        var (feeTaken, cashCents) = (postings.Cents(LedgerAccount.Fees), 99 * cash.Count);

        var (amount, waived) = (bill.MerchantAmount.Minor, bill.FeeWaived.Minor);
        var percentage = ((amount * issued.Payee.FeePerMille) + 999) / 1000;
        var isBorne = bill.FeeBearer == FeeBearer.Entity;
        var total = (amount + (isBorne ? 0 : percentage) + 99) / 100 * 100;
        var entityShare = isBorne ? amount - percentage + waived : amount;
        var fee = total - amount + (isBorne ? percentage : 0) - waived;

        Assert.Equal(total, bill.Total.Minor);
        Assert.Equal(entityShare + fee, bill.AmountPaid.Minor + bill.AmountDue.Minor);
        Assert.InRange(toEntity + feeTaken - bill.AmountPaid.Minor, 0, cashCents);
        Assert.True(bill.AmountDue.Minor >= 0 && bill.AmountPaid.Minor >= 0 && waived >= 0);
        Assert.InRange(feeTaken, bill.AmountDue.IsZero ? fee : 0, fee);
        Assert.InRange(toEntity, bill.AmountDue.IsZero ? entityShare : long.MinValue, entityShare + cashCents);
    }
}
