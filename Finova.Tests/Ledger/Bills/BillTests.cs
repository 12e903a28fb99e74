using CsCheck;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Tests.Foundation;

namespace Finova.Tests.Ledger;

public class BillTests
{
    private static readonly DateTimeOffset Now = new(2027, 1, 11, 6, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData("500000", "0.5", "0", "502500.00")]
    [InlineData("1", "0.5", "0", "2.00")]
    [InlineData("100.50", "0", "0", "101.00")]
    [InlineData("33333", "1.25", "200", "33950.00")]
    [InlineData("1000000000000", "100", "0", "2000000000000.00")]
    public void The_fee_goes_on_top_and_the_total_is_rounded_up_to_a_shilling(string amount, string percent, string fixedFee, string total)
    {
        var terms = Terms.Zero with { FeePercent = Percent.Restore(percent), FeeFixed = Amount.Restore(fixedFee) };
        Assert.Equal(total, terms.TotalFor(Amount.Restore(amount).In(Currency.Tzs).Value).Text);
    }

    [Fact]
    public void A_part_payment_gives_the_entity_its_share_rounded_down() =>
        Assert.Equal(
            new(Cents(19_900_497), Cents(99_503), Cents(0), PaymentException.Partial), Bill(50_000_000).Split(Cents(20_000_000), Now));

    [Fact]
    public void Money_sent_before_expiry_is_not_late_however_late_it_is_booked()
    {
        var bill = Bill(50_000_000) with { ExpiresAt = Now };
        Assert.Null(bill.Split(Cents(50_250_000), Now.AddMilliseconds(-1)).Exception);
        Assert.Equal(new(Cents(0), Cents(0), Cents(50_250_000), PaymentException.Late), bill.Split(Cents(50_250_000), Now));
    }

    [Fact]
    public void A_bill_paid_in_any_parts_yields_exactly_the_merchant_amount_and_one_fee() =>
        Gen.Select(Gen.Long[1, 100_000_000_000_000], Gen.Int[1, 999].Array[0, 12]).ForAll(input =>
        {
            var (merchantCents, thousandths) = input;
            var bill = Bill(merchantCents);
            List<PaymentSplit> splits = [];
            foreach (var part in thousandths.Select(share => bill.AmountDue.Share(share, 1000)).Append(bill.Total))
            {
                splits.Add(bill.Split(part, Now));
                bill = bill.After(splits[^1]);
            }
            Assert.Equal(merchantCents, splits.Sum(split => split.ToEntity.Minor));
            Assert.Equal(bill.Total.Minor - merchantCents, splits.Sum(split => split.Fee.Minor));
            Assert.DoesNotContain(splits, split => split.ToEntity.Minor < 0 || split.Fee.Minor < 0);
        }, cases: 500);

    [Theory]
    [InlineData(6367538, "63675386")]
    [InlineData(6108525, "61085258")]
    [InlineData(11234, "00112349")]
    [InlineData(8000000, "80000008")]
    public void A_serial_gets_its_Damm_check_digit(int serial, string number) => Assert.Equal(number, LipaNumber.FromSerial(serial).Value);

    [Fact]
    public void An_entry_that_does_not_balance_is_never_posted() => Assert.Throws<InvalidOperationException>(() =>
        Book.Empty.Post(
            Now, EntryKind.Payment, "pay", "", [new(LedgerAccount.Received, Cents(-100)), new(LedgerAccount.Available, Cents(99))]));

    private static Money Cents(long cents) => new(cents, Currency.Tzs);

    private static Bill Bill(long merchantCents) => new(
        new(Core.Ledger.Bill.Kind, "school", default), new("63675386"), new("SCHOOLFEES"), new("ST-MARYS"), "St Marys", "Term 1", "INV-1",
        Cents(merchantCents), Terms.Default.TotalFor(Cents(merchantCents)), Terms.Default.FeePercent, Cents(0), Metadata.Empty);
}
