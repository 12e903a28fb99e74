using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Tests.Simulation;

/// <summary>What must be true of every book at every moment, worked out again from its rows with plain integers.</summary>
public static class BookChecks
{
    public static long Cents(this IEnumerable<Posting> postings, LedgerAccount account, string currency = "TZS") =>
        postings.Where(posting => posting.Account == account && posting.Amount.Currency.Code == currency)
            .Sum(posting => posting.Amount.Minor);

    public static Head HeadOf(this World world, Partition book) => world.Store.ReadAsync<Head>(book, Head.RowKey).Result;

    public static long Balance(this World world, Partition book, LedgerAccount account) =>
        world.HeadOf(book)?.Book?.Balances.Cents(account) ?? 0;

    public static IEnumerable<Partition> Books(this World world) =>
        world.Store.Partitions().Where(partition => partition.Table == Table.Books);

    public static List<Payout> Payouts(this World world, Partition book) =>
        [.. world.Rows<Payout>(book, "stl:"), .. world.Rows<Payout>(book, "ref:"), .. world.Rows<Payout>(book, "rcp:")];

    public static void Check(World world, Partition book)
    {
        var bills = world.Rows<Bill>(book, "bill:");
        Assert.Equal(bills.Where(bill => bill.IsIndexed).Select(Indexed), world.Rows<Bill>(book, Bill.OpenPrefix).Select(Indexed));
        Assert.DoesNotContain(bills, bill => bill.IsActiveAt(world.Time.Now + world.Lead) && !bill.IsIndexed);

        var entries = world.Rows<Entry>(book, Entry.Prefix);
        var balances = world.HeadOf(book)?.Book?.Balances ?? [];
        foreach (var (index, entry) in entries.Index())
        {
            Assert.Equal(index + 1, entry.Sequence);
            Assert.All(entry.Postings.GroupBy(posting => posting.Amount.Currency), legs =>
                Assert.Equal(0, legs.Sum(leg => leg.Amount.Minor)));
            Assert.Equal(entry.HashAfter(index == 0 ? "" : entries[index - 1].Hash), entry.Hash);
            Assert.DoesNotContain(entry.Balances, balance =>
                balance.Amount.Minor < 0 && !(balance.Account == LedgerAccount.Fees && BookId.Of(book).IsPlatform)
                    && balance.Account is not (LedgerAccount.Received or LedgerAccount.Available or LedgerAccount.Exchange));
        }
        foreach (var account in Enum.GetValues<LedgerAccount>())
            Assert.Equal(entries.Sum(entry => entry.Postings.Cents(account)), balances.Cents(account));
        if (BookId.Restore(book.Key).IsPlatform) return;

        var (payments, payouts) = (world.Rows<Payment>(book, "pay:"), world.Payouts(book));
        Assert.Equal(payments.Where(one => one is { SourcePaymentId: null, IsReversed: false }).Sum(one => one.Amount.Minor),
            -balances.Cents(LedgerAccount.Received));
        Assert.Equal(payments.Sum(payment => payment.Excess.Minor), balances.Cents(LedgerAccount.Excess));
        var corrected = entries.Where(entry => entry.Kind == EntryKind.SplitCorrected).Sum(entry =>
            entry.Postings.Cents(LedgerAccount.Fees));
        Assert.Equal(payments.Sum(payment => payment.Fee.Minor) + corrected, balances.Cents(LedgerAccount.Fees));
        Assert.Equal(world.Rows<Reserve>(book, Reserve.RowKey).SelectMany(reserve => reserve.Holds).Sum(hold => hold.Amount.Minor),
            balances.Cents(LedgerAccount.Reserved));
        foreach (var currency in (string[])["TZS", "UGX"])
        {
            var disputed = payouts.Select(payout => payout.HeldForDispute).Where(held => held?.Currency.Code == currency)
                .Sum(held => held.Minor);
            Assert.Equal(disputed + Sum(currency, PayoutStatus.Pending, PayoutStatus.Submitted, PayoutStatus.Unknown, PayoutStatus.Failed),
                balances.Cents(LedgerAccount.InTransit, currency));
            Assert.Equal(Sum(currency, PayoutStatus.Paid), balances.Cents(LedgerAccount.PaidOut, currency));
        }
        Assert.DoesNotContain(payouts, payout => payout.Amount.Minor <= 0 || !decimal.IsInteger(payout.Amount.Major));
        foreach (var payment in payments)
        {
            var refunded = payouts.Where(payout =>
                payout.Refund?.PaymentId == payment.Id && payout.Status is not (PayoutStatus.Canceled or PayoutStatus.Reversed));
            Assert.InRange(refunded.Sum(payout => payout.Amount.Minor), 0, payment.Amount.Minor);
        }
        CheckBatches(world, entries, payouts);

        long Sum(string currency, params PayoutStatus[] statuses) =>
            payouts.Where(payout => payout.Amount.Currency.Code == currency && statuses.Contains(payout.Status))
                .Sum(payout => payout.Amount.Minor);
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

    private static string Indexed(Bill bill) => $"{bill.Id} {bill.AmountDue} {bill.ClosedAt} {bill.DueOn}";
}
