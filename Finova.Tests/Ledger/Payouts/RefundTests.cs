using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class RefundTests : MerchantTest
{
    [Fact]
    public async Task Three_refunds_at_once_return_all_but_the_fee_once_and_the_bill_stays_paid()
    {
        var payment = await School.Collect();
        await School.Collect();

        var replies = await Task.WhenAll(School.TryRefund(payment), School.TryRefund(payment), School.TryRefund(payment));

        Assert.Equal([201, 400, 400], replies.Select(reply => reply.Status).Order());
        await School.Reaches(replies.Single(reply => reply.Status == 201).Is(201, "refund"), "paid").Has(new { amount = "500000.00" });
        await School.Bill(payment["alias"]).Has(new { status = "paid" });
        await School.Balance().Has(new { available = "500000.00", paid_out = "500000.00" });
        await School.Settle().Has(new { amount = "500000.00" });
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task Once_the_money_is_settled_only_the_payments_own_excess_can_be_refunded()
    {
        var payment = await School.Pay(await School.Issue(), "600000");
        await School.Pay(await School.Issue(), "600000");
        await School.Settle();

        await School.TryRefund(payment, new { amount = "97501" }).Fails(400, "insufficient_funds");
        await School.Refund(payment, new { amount = "97500" });

        await School.Balance().Has(new { available = "0.00", excess = "97500.00", paid_out = "1097500.00" });
        await Api.Post($"/v1/payments/{payment["id"]}/accept-excess/").Fails(400, "invalid_state");
    }

    [Fact]
    public async Task Refunds_and_chargebacks_together_never_pass_the_payments_amount()
    {
        var payment = await School.Collect();
        await School.Collect();
        await School.ChargeBack("200000", new { transid = payment["transid"] }).Is(201);

        await School.TryRefund(payment, new { amount = "302501" }).Fails(400);
        await School.Refund(payment, new { amount = "302500" });
        await School.TryRefund(payment, new { amount = "1" }).Fails(400);

        await School.Balance().Has(new { available = "497500.00" });
    }

    [Fact]
    public async Task Bad_amounts_are_refused_by_name()
    {
        var payment = await School.Collect();

        foreach (var amount in new[] { "0", "-5", "1,000", "10.005" })
        {
            await School.TryRefund(payment, new { amount }).Rejects("amount");
            await School.ChargeBack(amount).Rejects("amount");
        }
        await School.TryRefund(payment, new { amount = "10.50" }).Rejects("amount");

        Assert.Single(await School.Ledger());
    }

    [Fact]
    public async Task Accepted_excess_becomes_a_collection_less_the_fee_and_is_reserved_like_any_other()
    {
        await School.Change(new { reserve_percent = "10" });
        var payment = await School.Pay(await School.Issue(), "602500");

        await Api.Post($"/v1/payments/{payment["id"]}/accept-excess/").Is(200, "payment").Has(new { excess = "0.00", fee = "3000.00" });

        await Api.Post($"/v1/payments/{payment["id"]}/accept-excess/").Fails(400, "invalid_state");
        await School.Balance().Has(new { available = "599500.00", excess = "0.00" });
        await School.Settle().Has(new { amount = "539550.00", reserve_held = "59950.00" });
        await School.BatchesAddUp();
    }

    [Theory, InlineData("255712000901", "failed"), InlineData(null, "pending")]
    public async Task A_refund_that_fails_or_has_no_way_back_holds_its_money_until_it_is_canceled(string? msisdn, string status)
    {
        var notification = Merchant.Notification(await School.Issue(), new { amount = "600000", msisdn });
        await School.Notify(notification);

        var refund = await School.Refund(await School.Payment(notification["transid"]), status: status);

        await School.Balance().Has(new { available = "0.00", excess = "0.00", in_transit = "597500.00" });
        await School.Cancel(refund).Is(200, "refund").Has(new { status = "canceled", waiting_for = (string)null });
        await School.Balance().Has(new { available = "500000.00", excess = "97500.00", in_transit = "0.00" });
    }
}
