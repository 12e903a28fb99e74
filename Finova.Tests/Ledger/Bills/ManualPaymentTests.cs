using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class ManualPaymentTests : MerchantTest
{
    private const string Path = "/v1/payments/manual/";

    [Fact]
    public async Task Cash_waives_its_share_of_the_fee_and_adds_nothing_to_what_Finova_owes()
    {
        var alias = await School.Issue();
        var cash = await Api.Post(Path, new { alias, amount = "200000", method = "cash" }).Is(201, "payment");

        cash.Has(new { channel = "cash", is_manual = true, fee = "0.00", exception = "partial" });
        await School.Bill(alias)
            .Has(new { status = "partial", amount_paid = "200000.00", fee_waived = "1000.00", amount_due = "301500.00" });
        await School.Balance().Has(new { available = "0.00" });
        Assert.Equal("manual_payment", Assert.Single(await School.Ledger())["kind"]);
        (await Receiver.Request()).Json.Has(new { amount = "200000", amount_due = "301500.00" });

        await School.Pay(alias, "301500").Has(new { merchant_amount = "300000.00", fee = "1500.00", exception = (string)null });
        await School.Bill(alias).Has(new { status = "paid" });
    }

    [Fact]
    public async Task It_cannot_exceed_what_is_owed_be_refunded_or_be_charged_back()
    {
        var alias = await School.Issue();
        await School.Pay(alias, "100500");
        await Api.Post(Path, new { alias, amount = "400000.01", method = "cheque" }).Rejects("amount");
        var cheque = await Api.Post(Path, new { alias, amount = "400000", method = "cheque", reference = "000123" }).Is(201, "payment");

        await School.Bill(alias).Has(new { status = "paid", amount_due = "0.00", fee_waived = "2000.00" });
        await Api.Post(Path, new { alias, amount = "1", method = "cash" }).Fails(400, "invalid_state");
        await Api.Post("/v1/refunds/", new { payment_id = cheque["id"], amount = "1000", reason = "No" }).Fails(400, "invalid_state");
        await Api.Post("/v1/reserves/chargeback/", new { entity_id = "ST-MARYS", amount = "1", reason = "No", transid = cheque["transid"] })
            .Fails(400, "invalid_state");
    }

    [Fact]
    public async Task Whole_shillings_finish_a_bill_that_a_part_payment_left_with_cents()
    {
        var alias = await School.Issue();
        await School.Pay(alias, "100000");
        await Api.Post(Path, new { alias, amount = "400498", method = "cash" }).Is(201, "payment").Has(new { exception = (string)null });

        await School.Bill(alias).Has(new { status = "paid" });
    }
}
