using Finova.Core.Ledger;
using Finova.Tests.Support;
using static Finova.Tests.Support.SettlementMachineStandIn;

namespace Finova.Tests.Ledger;

[Collection(nameof(SharedMachine))]
public sealed class CallbackTests(SettlementMachineStandIn standIn) : MachineTest(standIn)
{
    [Fact]
    public async Task A_missing_wrong_or_stale_signature_gets_401_and_changes_nothing()
    {
        Machine.AcceptOnly();
        var batch = await Batch("submitted");
        var body = Report(batch["reference"], "paid");
        string[] bad =
        [
            "nonsense", Sign(body, "another-secret"), Sign(body, secret: ""), Sign(body, School.Secret), Sign(body + " "),
            Sign(body, ageSeconds: 310), Sign(body, ageSeconds: -310),
        ];

        await School.Live.Post("/webhooks/settlement/", body).Fails(401);
        foreach (var signature in bad)
            await Send(signature, body).Fails(401);
        await Send(Sign("{"), "{").Fails(400);
        await Send(Sign(Report(batch["reference"], "done")), Report(batch["reference"], "done")).Rejects("status");

        await School.Read(batch).Has(new { status = "submitted" });
        await School.Balance().Has(new { in_transit = "500000.00", paid_out = "0.00" });
        await Send(Sign(body, ageSeconds: 280), body).Is(200);
        await School.Read(batch).Has(new { status = "paid" });

        Task<Reply> Send(string signature, string text) =>
            Runner.Api.With("X-Webhook-Signature", signature).Post("/webhooks/settlement/", text);
    }

    [Fact]
    public async Task An_unknown_reference_is_kept_once_in_the_exception_queue()
    {
        var stranger = JsonData.Of(new { reference = "NOT-OURS/#1" });

        await CallBack(stranger, "paid");
        await CallBack(stranger, "paid");

        await HasCase(stranger, CaseReason.UnknownPayoutReference);
    }

    [Fact]
    public async Task Repeats_of_paid_are_booked_once_and_failed_after_paid_goes_to_the_exception_queue()
    {
        Machine.AcceptOnly();
        var batch = await Batch("submitted");

        await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => CallBack(batch, "paid")));
        await CallBack(batch, "failed");

        await HasCase(batch, CaseReason.PayoutContradiction);
        await School.Read(batch).Has(new { status = "paid" });
        await School.Retry(batch).Fails(400, "invalid_state");
        await School.Cancel(batch).Fails(400, "invalid_state");
        Assert.Equal(["payout_paid", "settlement", "payment"], (await School.Ledger()).Select(entry => entry["kind"]));
    }

    [Theory, InlineData("paid reversed reversed paid"), InlineData("reversed paid")]
    public async Task Reversed_stands_in_any_order_and_returns_the_money_once(string callbacks)
    {
        Machine.AcceptOnly();
        var batch = await Batch("submitted");

        foreach (var status in callbacks.Split(' '))
            await CallBack(batch, status);

        await School.Read(batch).Has(new { status = "reversed" });
        await School.Balance().Has(new { available = "500000.00", in_transit = "0.00", paid_out = "0.00" });
        Machine.Pay();
        await School.Settle().Has(new { amount = "500000.00" });
        await School.BatchesAddUp();
    }

    [Fact]
    public async Task Paid_for_a_failed_reference_freezes_the_payout()
    {
        Machine.Outcome = "failed";
        var batch = await Batch("failed");

        await CallBack(batch, "paid");

        await HasCase(batch, CaseReason.PayoutContradiction);
        await School.Retry(batch).Fails(400, "invalid_state");
        await School.Cancel(batch).Fails(400, "invalid_state");
        await School.Read(batch).Has(new { status = "failed", is_frozen = true });
        await School.Balance().Has(new { available = "0.00", in_transit = "500000.00" });
    }
}
