using System.Security.Cryptography;
using System.Text;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedFlutterwave))]
public sealed class FlutterwaveCallbackTests(FlutterwaveStandIn standIn) : FlutterwaveTest(standIn)
{
    [Theory]
    [InlineData("""{"event":"charge.completed","data":{"id":ID,"tx_ref":"REF","status":"successful","customer":{"phone_number":null}}}""")]
    [InlineData("""{"event":"charge.completed","event.type":"MOBILEMONEYRW_TRANSACTION","data":{"id":ID,"tx_ref":"REF"}}""")]
    [InlineData("""{"id":ID,"txRef":"REF","flwRef":"URF_1","status":"successful","event.type":"CARD_TRANSACTION"}""")]
    [InlineData("""{"id":"wbk_1","type":"charge.completed","data":{"id":"chg_Hq4oBRTJ4r","reference":"REF","status":"succeeded"}}""")]
    public async Task A_reference_paid_twice_shows_the_second_as_excess_in_each_shape_of_callback(string shape)
    {
        var (request, first) = await Paid();
        var second = Pay(request);
        var body = shape.Replace("ID", $"{second.Id}").Replace("REF", request["reference"]);
        var caller = shape.Contains("chg_") ? Signing(body, FlutterwaveStandIn.Hash) : Caller;

        await caller.Post(Webhook, body).Is(200);

        await PaymentOf(second).Has(new { excess = "502500.00" });
        await Read(request).Has(new { status = "succeeded", payment_id = (await PaymentOf(first))["id"] });
        await School.Balance().Has(new { available = "500000.00", excess = "502500.00" });
    }

    [Fact]
    public async Task A_wrong_hash_or_signature_credits_nothing()
    {
        var (request, _) = await Paid();
        var body = JsonData.Of(new { data = Pay(request).Data }).ToString();
        var anyone = School.Runner.Api;

        Api[] callers =
        [
            anyone, School.Live, anyone.With("verif-hash", ""), anyone.With("verif-hash", FlutterwaveStandIn.Hash + "x"),
            Signing(body, "another secret"), Signing(body + " ", FlutterwaveStandIn.Hash),
        ];
        foreach (var caller in callers)
            await caller.Post(Webhook, body).Fails(401, "invalid_signature");

        Assert.Single(await School.Ledger());
    }

    [Fact]
    public async Task With_no_hash_set_every_callback_is_refused()
    {
        var api = (await SharedRunner.GetAsync()).Api;

        await api.Post(Webhook, "{}").Fails(401);
        await api.With("flutterwave-signature", Convert.ToBase64String(HMACSHA256.HashData([], "{}"u8))).Post(Webhook, "{}").Fails(401);
    }

    [Fact]
    public async Task A_callback_or_a_return_that_verification_does_not_bear_out_changes_nothing()
    {
        var request = await Ask();
        string[] ids =
        [
            $"{Flutterwave.Add("another-order", "successful", 502500, "TZS", "card").Id}",
            $"{Flutterwave.Add("another-order", "failed", 502500, "TZS", "card").Id}",
            $"{Pay(request, "pending").Id}", "1", "../refunds?id=",
        ];

        foreach (var id in ids)
        {
            var data = new { id, tx_ref = request["reference"], status = "successful", amount = 502500, currency = "TZS" };
            await Caller.Post(Webhook, new { data }).Is(200);
            Assert.InRange((await Return(request, id)).Status, 200, 399);
        }

        await Read(request).Has(new { status = "pending" });
        Assert.Empty(await School.Ledger());
    }

    [Fact]
    public async Task A_transaction_named_while_Flutterwave_is_down_is_verified_when_it_is_back()
    {
        var (request, _) = await Paid();
        Intercept("/transactions", Html);
        var second = Pay(request);
        Pay(request, "failed");

        await CallBack(second);
        await Caller.Post(Webhook, new { data = new { tx_ref = request["reference"] } }).Is(200);
        Assert.Single(await School.Ledger());
        Flutterwave.Network = null;

        await PaymentOf(second).Has(new { excess = "502500.00" });
    }

    [Fact]
    public async Task Only_a_success_under_a_reference_of_our_shape_or_a_dispute_opens_a_case()
    {
        var paid = Flutterwave.Add("FNR0000000000000000PA1D", "successful", 1000, "TZS", "card");

        await Task.WhenAll(CallBack(paid), CallBack(paid));
        await CallBack(Flutterwave.Add("FNR0000000000000000FA11", "failed", 1000, "TZS", "card"));
        await CallBack(Flutterwave.Add("shop-0000000000000000", "successful", 1000, "TZS", "card"));
        await Caller.Post(Webhook, new { @event = "chargeback.initiated", data = new { id = 7, flw_ref = "URF_DISPUTED" } }).Is(200);

        Assert.Equal(CaseReason.UnknownChargeReference, Assert.Single(await Cases("0000000000000000")).Reason);
        Assert.Equal(CaseReason.ChargeDisputed, Assert.Single(await Cases("URF_DISPUTED")).Reason);
    }

    [Fact]
    public async Task A_body_that_names_no_charge_gets_200_unless_it_is_too_large()
    {
        foreach (var body in new[] { "", "<html>", "[]", """{"data":[]}""", """{"data":{"tx_ref":{}}}""", """{"data":{"tx_ref":"FNR"}}""" })
            await Caller.Post(Webhook, body).Is(200);

        await Caller.Post(Webhook, new string(' ', 300_000)).Fails(413);
    }

    private Api Signing(string body, string secret) => School.Runner.Api.With(
        "flutterwave-signature", Convert.ToBase64String(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(body))));
}
