using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

[Collection(nameof(SharedMachine))]
public sealed class RetryAndCancelTests(SettlementMachineStandIn standIn) : MachineTest(standIn)
{
    [Fact]
    public async Task A_refused_batch_keeps_its_money_in_transit_until_it_is_canceled_once()
    {
        Machine.TurnAway(400);
        var batch = await Batch("failed");
        await School.Balance().Has(new { available = "0.00", in_transit = "500000.00" });

        var replies = await Task.WhenAll(School.Cancel(batch), School.Cancel(batch), School.Cancel(batch));

        Assert.Equal([200, 400, 400], replies.Select(reply => reply.Status).Order());
        Assert.Contains(batch["reference"], Machine.Queries);
        await School.Read(batch).Has(new { status = "canceled" });
        await School.Retry(batch).Fails(400, "invalid_state");
        await School.Balance().Has(new { available = "500000.00", in_transit = "0.00" });
    }

    [Fact]
    public async Task Three_retries_of_a_failed_batch_at_once_take_one_new_reference()
    {
        Machine.Outcome = "failed";
        var batch = await Batch("failed");
        Machine.Pay();

        var replies = await Task.WhenAll(School.Retry(batch), School.Retry(batch), School.Retry(batch));

        Assert.Equal([200, 400, 400], replies.Select(reply => reply.Status).Order());
        var attempts = (await School.Reaches(batch, "paid")).Items("attempts");
        attempts[0].Has(new { reference = batch["reference"], status = "failed", reason = "Wallet closed" });
        Assert.Equal(attempts.Select(attempt => attempt["reference"]), Machine.References.Distinct());
        Assert.Equal([500000], Machine.Paid);
    }

    [Fact]
    public async Task Neither_retry_nor_cancel_goes_on_unless_the_query_confirms_the_failure()
    {
        Machine.Outcome = "failed";
        var batch = await Batch("failed");

        foreach (var (reply, status) in new (int?, string)[] { (503, "failed"), (null, "pending"), (null, "paid") })
        {
            (Machine.QueryReply, Machine.Statuses[batch["reference"]]) = (reply, status);
            await School.Retry(batch).Fails(400, "invalid_state");
            await School.Cancel(batch).Fails(400, "invalid_state");
        }

        await School.Read(batch).Has(new { is_frozen = true });
        await HasCase(batch, CaseReason.PayoutContradiction);
        Assert.Single(Machine.Submissions);
        await School.Balance().Has(new { available = "0.00", in_transit = "500000.00" });
    }

    [Fact]
    public async Task A_changed_destination_stops_every_payout_until_it_is_approved_and_a_retry_then_goes_there()
    {
        Machine.TurnAway(422);
        var batch = await Batch("failed");
        var payment = await School.Collect();
        Machine.Pay();

        await School.Change(new { msisdn = "+255754000009" });

        await School.Retry(batch).Fails(403, "entity_not_approved");
        await School.TrySettle().Fails(403, "entity_not_approved");
        await School.TryRefund(payment).Fails(403, "entity_not_approved");
        await School.SetKyc("approved");
        await School.Retry(batch).Is(200);
        await School.Reaches(batch, "paid");
        Assert.Equal(["+255712111222", "+255754000009"], Machine.Submissions.Select(sent => sent.Json["destination.msisdn"]));
        Assert.Equal(2, Machine.References.Distinct().Count());
    }

    [Fact]
    public async Task A_batch_that_was_cut_while_approved_is_not_sent_once_approval_is_gone()
    {
        Machine.TurnAway(500);
        Machine.QueryReply = 503;
        var batch = await Batch("unknown");

        await School.SetKyc("rejected");
        Machine.Pay();

        await Eventually.Passes(() => School.Read(batch).Has(new { waiting_for = "kyc_approval" }));
        Assert.Single(Machine.Submissions);
        await School.SetKyc("approved");
        await School.Reaches(batch, "paid");
        Assert.Equal([500000], Machine.Paid);
    }

    [Fact]
    public async Task A_reference_that_may_have_been_paid_is_not_resent_to_another_destination()
    {
        (Machine.SubmitReply, Machine.QueryReply, Machine.CallsBack) = (500, 503, false);
        var batch = await Batch("unknown");
        await School.Change(new { msisdn = "+255754000009" });
        await School.SetKyc("approved");

        await School.Retry(batch).Is(200);
        await Machine.QueriedAgain();
        await Machine.QueriedAgain();
        await CallBack(batch, "paid");

        Assert.Equal("+255712111222", (await School.Read(batch))["attempts.0.destination.msisdn"]);
        Assert.Single(Machine.Submissions);
    }
}
