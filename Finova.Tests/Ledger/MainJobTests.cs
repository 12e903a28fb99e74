using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class MainJobTests : WiringTest
{
    [Theory, InlineData(false), InlineData(true)]
    public async Task A_Lipa_Number_is_paid_and_the_merchant_gets_a_webhook_that_public_libraries_verify(bool live)
    {
        if (live)
            await School.GoLive();
        var metadata = new { pupil = 17 };
        var bill = await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { external_id = "T1-17", metadata })).Is(201, "till_alias");
        bill.Has(new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", name = "Term 1 fees", memo = "INV-2026-00481", currency = "TZS" });
        bill.Has(new { expected_total = "502500.00", merchant_amount = "500000.00", fee = "2500.00", amount_paid = "0.00" });
        bill.Has(new { amount_due = "502500.00", status = "unpaid", is_active = true, livemode = live });

        var notification = Merchant.Notification(bill["alias"]);
        var transid = notification["transid"];
        Assert.NotEmpty((await School.Notify(notification).Has(new { reference = "0289999288" }))["message"]);

        var delivery = await Receiver.Request();
        delivery.AssertSignedWith(School.Secret);
        delivery.AssertNotSignedWith($"whsec_{Convert.ToBase64String(new byte[24])}");
        var payload = delivery.Json.Has(new { transid, amount = "502500", currency = "TZS", phone = "255787000001", result = "SUCCESS" });
        payload.Has(new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", memo = "INV-2026-00481", utilityref = bill["alias"], metadata });
        payload.Has(new { @event = "payment.received", livemode = live, status = "paid", amount_due = "0.00", external_id = "T1-17" });
        Assert.Null(payload["exception"]);
        Assert.InRange(payload.Time("received_at"), bill.Time("created_at").AddSeconds(-1), delivery.At);
        School.Runner.OpenApi.CheckWebhook("payment.received", payload);

        var payment = await Api.Get($"/v1/payments/{payload["payment_id"]}/").Is(200, "payment");
        payment.Has(new { transid, alias = bill["alias"], amount = "502500.00", merchant_amount = "500000.00", fee = "2500.00" });
        payment.Has(new { excess = "0.00", channel = "MPESA-TZ", phone = "+255787000001", livemode = live });
        await School.Bill(bill["alias"]).Has(new { status = "paid", is_active = false, amount_paid = "502500.00", amount_due = "0.00" });
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task The_signature_is_a_hex_HMAC_of_the_timestamp_and_the_raw_body()
    {
        await School.Pay(await School.Issue());
        var delivery = await Receiver.Request();

        var t = delivery.Headers["X-Webhook-Timestamp"];
        var mac = HMACSHA256.HashData(
            Encoding.UTF8.GetBytes(School.Secret), (byte[])[.. Encoding.UTF8.GetBytes($"{t}."), .. delivery.Bytes]);
        Assert.Equal($"t={t},v1={Convert.ToHexStringLower(mac)}", delivery.Headers["X-Webhook-Signature"]);
        Assert.Equal(t, delivery.Headers["webhook-timestamp"]);
        Assert.Equal("POST", delivery.Method);
        Assert.StartsWith("application/json", delivery.Headers["Content-Type"]);

        Assert.Equal(JsonValueKind.Number, delivery.Json.At("webhook_id").Node.GetValueKind());
        Assert.InRange(delivery.Json.Number("webhook_id"), 1, 9007199254740991);
        Assert.Equal(delivery.Json["webhook_id"], delivery.Headers["X-Webhook-Id"]);
    }

    [Theory]
    [InlineData("Ada — Ng’ombe é 🎓")]
    [InlineData("INV/2027/7 \"Term 1\"")]
    [InlineData("<b>=2+2</b> & \\u0041 '")]
    public async Task Any_memo_arrives_unchanged_under_a_signature_that_holds(string memo)
    {
        await School.Pay(await School.Issue(new { memo }));

        var delivery = await Receiver.Request();
        delivery.Json.Has(new { memo });
        delivery.AssertSignedWith(School.Secret);
    }

    [Fact]
    public async Task A_test_payment_pays_what_is_due_unless_given_an_amount()
    {
        var alias = await School.Issue();

        await Api.Post("/v1/test/payments/", new { alias, amount = 200000, transid = "T-1" }).Is(201, "payment")
            .Has(new { alias, transid = "T-1", amount = "200000.00" });
        await School.Payment("T-1");
        await Api.Post("/v1/test/payments/", new { alias }).Is(201, "payment").Has(new { amount = "302500.00" });

        (await Receiver.Request(2)).AssertSignedWith(School.Secret);
        await School.Bill(alias).Has(new { status = "paid" });
    }
}
