using Finova.Core.Ledger;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedFlutterwave))]
public sealed class FlutterwaveRefundTests(FlutterwaveStandIn standIn) : FlutterwaveTest(standIn)
{
    [Fact]
    public async Task A_refund_goes_back_to_the_card_and_is_paid_only_once_it_is_disbursed()
    {
        var (request, transaction) = await Paid();

        var refund = await School.Refund(await PaymentOf(transaction), status: "submitted");

        var made = Assert.Single(Flutterwave.Refunds);
        Assert.Equal((transaction.Id, 500000m, refund["reference"]), (made.TransactionId, made.Amount, made.Comment));
        made.Meta = """{"disburse_status":"failed"}""";
        await Eventually.Passes(async () => Assert.Equal(CaseReason.PayoutContradiction, Assert.Single(await Cases(made.Comment)).Reason));
        await School.Read(refund).Has(new { status = "submitted" });
        (made.Meta, made.Status) = ("""{"disburse_status":"successful"}""", "completed-mpgs");
        (await School.Reaches(refund, "paid")).At("attempts.0").Has(new { provider_reference = $"{made.Id}" });
        await Read(request).Has(new { status = "refunded" });
    }

    [Fact]
    public async Task A_refund_whose_reply_is_lost_is_made_once_though_it_is_not_listed_yet_and_the_merchant_retries()
    {
        var (_, transaction) = await Paid();
        var payment = await PaymentOf(transaction);
        await School.Refund(payment, new { amount = "1000" }, "submitted");
        var (earlier, looks) = (Flutterwave.Refunds.Single(), 0);
        Flutterwave.Network = async (url, http, pass) =>
        {
            var isList = url.StartsWith("/refunds?");
            if (isList) Interlocked.Increment(ref looks);
            if (url.EndsWith("/refund")) http.Abort();
            await (isList ? FlutterwaveStandIn.Send(http, 200, new { status = "success", data = new[] { earlier.Data } }) : pass());
        };
        earlier.Status = "completed-mpgs";

        var refund = await School.Refund(payment, new { amount = "1000" }, "unknown");
        await School.Retry(refund).Is(200);
        await Eventually.Passes(async () => Assert.Equal(2, (await School.Read(refund)).Number("attempts.0.sends")));
        var before = looks;
        await Eventually.Passes(() => Assert.True(looks > before + 1));
        await School.Read(refund).Has(new { status = "unknown" });
        await School.Cancel(refund).Fails(400, "invalid_state");

        Flutterwave.Refunds.Last().Status = "completed-mpgs";
        Flutterwave.Network = null;
        await School.Reaches(refund, "paid");
        Assert.Equal([1000m, 1000m], Flutterwave.Refunds.Select(made => made.Amount));
    }

    [Theory]
    [InlineData("/refund", 400, """{"status":"error","message":"Insufficient balance"}""", "Flutterwave refused it: Insufficient balance")]
    [InlineData("/verify", 503, "<html>Down</html>", "It was not sent.")]
    public async Task A_refund_that_was_refused_or_met_an_outage_can_be_retried(string path, int status, string body, string reason)
    {
        var (_, transaction) = await Paid();
        Intercept($"{transaction.Id}{path}", http => FlutterwaveStandIn.Send(http, status, body));

        var refund = await School.Refund(await PaymentOf(transaction), status: "failed");

        Assert.StartsWith(reason, refund["attempts.0.reason"]);
        Flutterwave.Network = null;
        await School.Retry(refund).Is(200);
        await School.Reaches(refund, "submitted");
        Assert.Single(Flutterwave.Refunds).Status = "completed-mpgs";
        await School.Reaches(refund, "paid");
    }

    [Fact]
    public async Task A_400_for_trouble_of_its_own_is_no_refusal()
    {
        var (_, transaction) = await Paid();
        Intercept($"{transaction.Id}/refund", http =>
            FlutterwaveStandIn.Send(http, 400, """{"status":"error","message":"Some error occured. Please contact support"}"""));

        var refund = await School.Refund(await PaymentOf(transaction), status: "unknown");

        await School.Cancel(refund).Fails(400, "invalid_state");
    }

    [Fact]
    public async Task A_refund_that_fails_at_Flutterwave_can_be_canceled()
    {
        var (_, transaction) = await Paid();
        var refund = await School.Refund(await PaymentOf(transaction), status: "submitted");

        Assert.Single(Flutterwave.Refunds).Status = "failed";

        await School.Cancel(await School.Reaches(refund, "failed")).Is(200);
        await School.Balance().Has(new { available = "500000.00", paid_out = "0.00" });
    }
}
