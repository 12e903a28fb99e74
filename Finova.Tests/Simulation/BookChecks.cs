using Finova.Core.Books;
using Finova.Core.Payments;
using Finova.Core.Payouts;
using Finova.Core.Reserves;
using Finova.Core.Storage;
using Finova.Core.Writing;

namespace Finova.Tests.Simulation;

/// <summary>What must be true of every book at every moment, worked out again from its rows with plain integers.</summary>
public static class BookChecks
{
    public static long Cents(this IEnumerable<Posting> postings, LedgerAccount account) =>
        postings.Where(posting => posting.Account == account).Sum(posting => posting.Amount.Minor);

    public static long Balance(this World world, Partition book, LedgerAccount account) =>
        world.Rows<Head>(book, Head.RowKey).SingleOrDefault()?.Book?.Balances.Cents(account) ?? 0;

    public static IEnumerable<Partition> Books(this World world) =>
        world.Store.Partitions().Where(partition => partition.Table == Table.Books);

    public static List<Payout> Payouts(this World world, Partition book) =>
        [.. world.Rows<Payout>(book, "stl:"), .. world.Rows<Payout>(book, "ref:")];

    public static void Check(World world, Partition book)
    {
        var entries = world.Rows<Entry>(book, Entry.Prefix);
        var balances = world.Rows<Head>(book, Head.RowKey).Single().Book?.Balances ?? [];
        foreach (var (index, entry) in entries.Index())
        {
            Assert.Equal(index + 1, entry.Sequence);
            Assert.Equal(0, entry.Postings.Sum(posting => posting.Amount.Minor));
            Assert.Equal(entry.HashAfter(index == 0 ? "" : entries[index - 1].Hash), entry.Hash);
            Assert.DoesNotContain(entry.Balances, balance =>
                balance.Amount.Minor < 0 && balance.Account is not (LedgerAccount.Received or LedgerAccount.Available));
        }
        foreach (var account in Enum.GetValues<LedgerAccount>())
            Assert.Equal(entries.Sum(entry => entry.Postings.Cents(account)), balances.Cents(account));
        if (BookId.Restore(book.Key).IsSuspense) return;

        var (payments, payouts) = (world.Rows<Payment>(book, "pay:"), world.Payouts(book));
        Assert.Equal(payments.Sum(payment => payment.Amount.Minor), -balances.Cents(LedgerAccount.Received));
        Assert.Equal(payments.Sum(payment => payment.Excess.Minor), balances.Cents(LedgerAccount.Excess));
        Assert.Equal(payments.Sum(payment => payment.Fee.Minor), balances.Cents(LedgerAccount.Fees));
        Assert.Equal(world.Rows<Reserve>(book, Reserve.RowKey).SelectMany(reserve => reserve.Holds).Sum(hold => hold.Amount.Minor),
            balances.Cents(LedgerAccount.Reserved));
        Assert.Equal(Sum(PayoutStatus.Pending, PayoutStatus.Submitted, PayoutStatus.Unknown, PayoutStatus.Failed),
            balances.Cents(LedgerAccount.InTransit));
        Assert.Equal(Sum(PayoutStatus.Paid), balances.Cents(LedgerAccount.PaidOut));
        Assert.DoesNotContain(payouts, payout => payout.Amount.Minor <= 0 || payout.Amount.Minor % 100 != 0);
        foreach (var payment in payments)
        {
            var refunded = payouts.Where(payout =>
                payout.Refund?.PaymentId == payment.Id && payout.Status is not (PayoutStatus.Canceled or PayoutStatus.Reversed));
            Assert.InRange(refunded.Sum(payout => payout.Amount.Minor), 0, payment.Amount.Minor);
        }
        CheckBatches(world, entries, payouts);

        long Sum(params PayoutStatus[] statuses) =>
            payouts.Where(payout => statuses.Contains(payout.Status)).Sum(payout => payout.Amount.Minor);
    }

    private static void CheckBatches(World world, List<Entry> entries, List<Payout> payouts)
    {
        var (next, carried) = (1L, 0L);
        foreach (var (payout, batch) in payouts.Where(payout => payout.Batch is not null).Select(payout => (payout, payout.Batch))
            .OrderBy(one => one.Batch.First))
        {
            var lines = entries.Where(entry => entry.Sequence >= batch.First && entry.Sequence <= batch.Last)
                .Sum(entry => entry.Postings.Cents(LedgerAccount.Available));
            Assert.Equal((next, carried), (batch.First, batch.BroughtForward.Minor));
            Assert.Equal(payout.Amount.Minor, carried + lines - batch.CarriedForward.Minor);
            Assert.InRange(payout.Amount.Minor, 100, world.Settings.Payouts.WalletCap * 100);
            (next, carried) = (batch.Last + 2, batch.CarriedForward.Minor);
            Assert.True(carried >= 0, "A batch paid more than was available.");
        }
    }
}
