using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

[Collection(nameof(SharedMachine))]
public sealed class SubmissionTests(SettlementMachineStandIn standIn) : MachineTest(standIn)
{
    [Fact]
    public async Task A_batch_is_logged_then_submitted_signed_and_a_callback_before_the_reply_makes_it_paid()
    {
        string logged = null;
        Machine.OnSubmit = async order =>
        {
            var log = Runner.Storage.Clients.Blobs.GetBlobContainerClient("payout-log");
            var blob = Assert.Single(log.GetBlobs(), found => found.Name.Contains(order["reference"]));
            logged = (await log.GetBlobClient(blob.Name).DownloadContentAsync()).Value.Content.ToString();
        };

        var batch = await Batch("paid");

        await Runner.Storage.Completed($"{batch["id"]}-1");
        Assert.Single(Machine.Submissions).Json
            .Has(new { reference = batch["reference"], payout_id = batch["id"], kind = "settlement", amount = "500000.00" })
            .Has(new { currency = "TZS", app_id = "SCHOOLFEES", entity_id = "ST-MARYS" })
            .At("destination").Has(new { settlement_method = "mobile_money", msisdn = "+255712111222", mobile_provider = "MPESA" });
        var record = JsonData.Parse(logged).At("payout");
        Assert.Equal(batch["reference"], record["attempts.0.reference"]);
        Assert.Contains("500000", record["sources.0.amount"]);
        record.At("batch").Has(new { first = 1, last = 1 });
        (await School.Read(batch).Has(new { status = "paid" })).At("attempts.0").Has(new { provider_reference = "MPESA-7001" });
        await School.Balance().Has(new { available = "0.00", in_transit = "0.00", paid_out = "500000.00" });
    }

    [Fact]
    public async Task Test_mode_never_reaches_the_machine()
    {
        await using var other = await Merchant.CreateAsync(Runner);
        await other.SetKyc("approved");

        await other.Refund(await other.Collect(), new { amount = "1000" });
        await other.Settle().Has(new { livemode = false });

        Assert.Empty(Machine.Submissions);
        Assert.Empty(Machine.Queries);
    }

    [Fact]
    public async Task A_machine_that_pays_but_never_answers_leaves_it_unknown_and_a_retry_and_the_late_callback_make_one_payout()
    {
        (Machine.SubmitReply, Machine.QueryReply, Machine.CallsBack) = (MachineScript.NoReply, 503, false);
        var batch = await Batch("unknown");
        await School.Balance().Has(new { available = "0.00", in_transit = "500000.00" });
        await School.Cancel(batch).Fails(400, "invalid_state");

        Machine.SubmitReply = 504;
        await School.Retry(batch).Is(200);
        await Eventually.Passes(() => Assert.Equal(2, Machine.Submissions.Count));
        await CallBack(batch, "paid");

        Assert.Single((await School.Reaches(batch, "paid")).Items("attempts"));
        Assert.Equal([batch["reference"], batch["reference"]], Machine.References);
        Assert.Equal([500000], Machine.Paid);
        await School.Balance().Has(new { available = "0.00", in_transit = "0.00", paid_out = "500000.00" });
    }

    [Fact]
    public async Task When_no_callback_comes_a_query_finds_the_outcome()
    {
        Machine.AcceptOnly();
        var batch = await Batch("submitted");
        await School.Retry(batch).Fails(400, "invalid_state");

        Machine.Statuses[batch["reference"]] = "paid";

        await School.Reaches(batch, "paid");
        Assert.Single(Machine.Submissions);
    }

    [Theory, InlineData(302), InlineData(409), InlineData(500)]
    public async Task Any_other_reply_is_unknown_and_what_the_machine_never_got_is_resent_unchanged(int reply)
    {
        Machine.TurnAway(reply);
        Machine.QueryReply = 503;
        var batch = await Batch("unknown");

        Machine.Pay();

        await School.Reaches(batch, "paid");
        Assert.Equal(2, Machine.Submissions.Count);
        Assert.Single(Machine.Submissions.DistinctBy(sent => sent.Text));
    }

    [Fact]
    public async Task A_refused_resend_is_a_failure_only_once_the_query_agrees()
    {
        Machine.TurnAway(500);
        Machine.QueryReply = 503;
        var batch = await Batch("unknown");

        Machine.TurnAway(422);
        await School.Retry(batch).Is(200);
        await Eventually.Passes(() => Assert.Equal(2, Machine.Submissions.Count));
        await Machine.QueriedAgain();
        await School.Read(batch).Has(new { status = "unknown" });

        Machine.QueryReply = null;
        await School.Reaches(batch, "failed");
        Assert.Single(Machine.References.Distinct());
    }

    [Fact]
    public async Task A_refund_goes_to_the_payers_wallet_and_if_reversed_returns_to_where_it_came_from()
    {
        var payment = await School.Pay(await School.Issue(), "600000");

        var refund = await School.Refund(payment, new { amount = "100000" });

        Assert.Single(Machine.Submissions).Json.Has(new { kind = "refund", amount = "100000.00", payout_id = refund["id"] })
            .At("destination").Has(new { settlement_method = "mobile_money", msisdn = "+255787000001" });
        await School.Balance().Has(new { available = "497500.00", excess = "0.00", paid_out = "100000.00" });
        await CallBack(refund, "reversed");
        await School.Balance().Has(new { available = "500000.00", excess = "97500.00", paid_out = "0.00" });
        await School.Refund(payment).Has(new { amount = "597500.00" });
    }

    [Fact]
    public async Task A_chargeback_after_settlement_stops_payouts_until_later_payments_make_it_good()
    {
        await Batch("paid");

        await School.ChargeBack("200000").Is(201);
        await School.Balance().Has(new { available = "-200000.00" });
        await School.TrySettle().Fails(400, "nothing_to_settle");
        await School.Collect("300000");
        await School.Settle().Has(new { amount = "100000.00" });

        Assert.Equal([100000, 500000], Machine.Paid);
        await School.BatchesAddUp();
    }
}
