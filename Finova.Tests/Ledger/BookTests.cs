using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class BookTests : MerchantTest
{
    [Fact]
    public async Task A_new_entity_has_an_empty_book()
    {
        await School.Balance().Has(new { available = "0.00", reserved = "0.00", in_transit = "0.00", excess = "0.00", paid_out = "0.00" })
            .Has(new { currency = "TZS" });
        Assert.Empty(await School.Ledger());
        await Api.Get("/v1/balances/?entity_id=NOBODY").Fails(404);
    }

    [Fact]
    public async Task A_part_payment_is_shared_pro_rata_and_the_rest_completes_exactly_one_fee()
    {
        var alias = await School.Issue();

        await School.Pay(alias, "200000").Has(new { merchant_amount = "199004.97", fee = "995.03", exception = "partial" });
        await School.Bill(alias).Has(new { status = "partial", is_active = true, amount_paid = "200000.00", amount_due = "302500.00" });
        (await Receiver.Request()).Json.Has(new { amount = "200000", result = "SUCCESS", status = "partial", amount_due = "302500.00" });

        await School.Pay(alias, "302500").Has(new { merchant_amount = "300995.03", fee = "1504.97", exception = (string)null });
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task Parts_that_arrive_at_once_yield_exactly_the_merchant_amount_and_one_fee()
    {
        var alias = await School.Issue();
        string[] parts = ["1", "7", "333", "99999", "100001", "150000", "152159", "10000"];

        var payments = await Task.WhenAll(parts.Select(amount => School.Pay(alias, amount)));

        Assert.Equal([500000, 2500, 10000], new[] { "merchant_amount", "fee", "excess" }.Select(part => payments.Sum(p => p.Number(part))));
        await School.Balance().Has(new { available = "500000.00", excess = "10000.00" });
    }

    [Fact]
    public async Task Money_beyond_the_total_is_held_apart_as_excess()
    {
        var alias = await School.Issue();

        await School.Pay(alias, "600000")
            .Has(new { merchant_amount = "500000.00", fee = "2500.00", excess = "97500.00", exception = "overpaid" });

        await School.Bill(alias).Has(new { status = "paid", amount_paid = "502500.00", amount_due = "0.00" });
        await School.Balance().Has(new { available = "500000.00", excess = "97500.00" });
        (await Receiver.Request()).Json.Has(new { amount = "600000", status = "paid", exception = "overpaid" });
    }

    [Fact]
    public async Task A_second_payment_of_a_paid_bill_is_all_excess()
    {
        var alias = await School.Issue();
        await School.Pay(alias);

        await School.Pay(alias).Has(new { merchant_amount = "0.00", fee = "0.00", excess = "502500.00", exception = "overpaid" });

        await School.Balance().Has(new { available = "500000.00", excess = "502500.00" });
    }

    [Fact]
    public async Task Money_paid_to_a_closed_bill_is_late_and_the_bill_stays_closed()
    {
        var alias = await School.Issue();
        await Api.Post($"/v1/till-aliases/{alias}/deactivate/").Is(200);

        await School.Pay(alias).Has(new { merchant_amount = "0.00", fee = "0.00", excess = "502500.00", exception = "late" });

        await School.Bill(alias).Has(new { status = "closed", amount_paid = "0.00" });
        await School.Balance().Has(new { available = "0.00", excess = "502500.00" });
        (await Receiver.Request()).Json.Has(new { status = "closed", exception = "late" });
    }

    [Fact]
    public async Task The_ledger_has_a_balanced_entry_for_each_payment_with_a_running_balance()
    {
        var alias = await School.Issue();
        var part = await School.Pay(alias, "200000");
        var rest = await School.Pay(alias, "400000");

        var entries = await School.Ledger();

        Assert.Equal(2, entries.Count);
        entries[0].Has(new { reference = rest["id"], amount = "300995.03", balance = "500000.00" });
        entries[1].Has(new { reference = part["id"], amount = "199004.97", balance = "199004.97" });
        Assert.All(entries, entry => Assert.Equal(0, entry.Items("postings").Sum(posting => posting.Number("amount"))));
        Assert.Equal([1504.97m, 97500, 300995.03m, 400000], entries[0].Items("postings").Select(p => Math.Abs(p.Number("amount"))).Order());
    }
}
