using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

[Collection(nameof(SharedMachine))]
public sealed class FrozenPayoutTests(SettlementMachineStandIn standIn) : MachineTest(standIn)
{
    [Fact]
    public async Task It_was_paid_marks_it_paid_and_sends_nothing_more()
    {
        var batch = await Failed();

        await Decide(batch, "confirm-paid");

        await School.Read(batch).Has(new { status = "paid", is_frozen = false });
        await School.Balance().Has(new { available = "0.00", in_transit = "0.00", paid_out = "500000.00" });
        Assert.Single(Machine.References.Distinct());
    }

    [Fact]
    public async Task It_was_not_paid_lets_it_be_tried_again()
    {
        var batch = await Failed();

        await Decide(batch, "unfreeze");

        await School.Read(batch).Has(new { status = "failed", is_frozen = false });
        Machine.Pay();
        await School.Retry(batch).Is(200);
        await School.Reaches(batch, "paid");
        Assert.Equal([500000m], Machine.Paid);
    }

    [Theory, InlineData("canceled", "0.00"), InlineData("paid", "-500000.00")]
    public async Task It_was_paid_debits_an_entity_that_has_had_the_money_back_or_again(string since, string available)
    {
        var batch = await Failed();
        Machine.Pay();
        await (since == "canceled" ? School.Cancel(batch) : School.Retry(batch)).Is(200);
        await School.Reaches(batch, since);

        await Decide(batch, "confirm-paid");

        await School.Balance().Has(new { available, in_transit = "0.00" });
        Assert.Single(await School.Ledger(), entry => entry["kind"] == "paid_after_failure");
    }

    [Fact]
    public async Task A_repeat_of_the_report_that_staff_confirmed_cannot_debit_the_entity_again()
    {
        var batch = await Failed();
        await School.Cancel(batch).Is(200);
        await Decide(batch, "confirm-paid");

        await CallBack(batch, "paid");

        await School.Read(batch).Has(new { status = "canceled", is_frozen = false });
    }

    [Fact]
    public async Task A_canceled_refund_that_was_paid_after_all_counts_against_its_payment_and_takes_its_excess()
    {
        Machine.Outcome = "failed";
        var payment = await School.Pay(await School.Issue(), "600000");
        var refund = await School.Api.Post("/v1/refunds/", new { payment_id = payment["id"], reason = "Left" }).Is(201, "refund");
        await Eventually.Passes(() => School.Api.Post($"/v1/refunds/{refund["id"]}/cancel/", new { }).Is(200));

        await Decide(refund, "confirm-paid");

        await School.Balance().Has(new { available = "0.00", excess = "0.00" });
        await School.Api.Get($"/v1/payments/{payment["id"]}/").Is(200, "payment").Has(new { refunded = "597500.00", excess = "0.00" });
        await School.Api.Post("/v1/refunds/", new { payment_id = payment["id"], amount = 5000, reason = "Again" })
            .Fails(400, "exceeds_payment");
    }

    private Task<JsonData> Failed()
    {
        Machine.Outcome = "failed";
        return Batch("failed");
    }

    /// <summary>The machine says that the failed reference was paid after all, and staff decide.</summary>
    private async Task Decide(JsonData batch, string action)
    {
        await CallBack(batch, "paid");
        var staff = await Runner.SignInStaff();
        await staff.Await("/staff/payouts", batch["id"]).DoubleClick($"{batch["id"]}/{action}").Approved();
    }
}
