using Finova.Tests.Pages;
using Finova.Tests.Support;
using static Finova.Tests.Products.RequestSteps;

namespace Finova.Tests.Products;

public sealed class PaymentRequestTests : MerchantTest
{
    private const string Path = RequestSteps.Path;

    [Fact]
    public async Task A_push_is_booked_like_a_Lipa_Number_payment_and_its_own_URL_hears_each_state()
    {
        await using var own = await Receiver.StartAsync();
        var made = await School.Ask(new { webhook_url = own.Url, external_id = "APP-7", metadata = new { purpose = "application fee" } });
        made.Has(new { status = "pending", amount = "502500.00", provider = "selcom", phone = "+255712000001" });
        Assert.Equal("approve_on_phone", made["next_action.type"]);

        var paid = await School.Becomes(made, "succeeded");
        await School.PaymentOf(paid).Has(new { merchant_amount = "500000.00", fee = "2500.00", payment_request_id = made["id"] });
        await School.Balance().Has(new { available = "500000.00" });
        (await Receiver.Request()).Json.Has(new { status = "paid", external_id = "APP-7", metadata = new { purpose = "application fee" } });
        await own.Request(2);
        Assert.Equal(["payment_request.pending", "payment_request.succeeded"], own.Requests.Select(sent => sent.Json["event"]).Order());
        own.Requests[0].AssertSignedWith(School.Secret);
        Assert.Single(Receiver.Requests);
        Assert.Equal(made["id"], (await Api.Post(Path, Body(new { external_id = "APP-7" })).Fails(409))["payment_request.id"]);
        Assert.Equal(paid["payment_id"], (await School.Payment(made["reference"]))["id"]);
    }

    [Fact]
    public async Task The_documented_phones_decline_pay_half_and_reverse()
    {
        var (declined, half, reversed) = (
            await School.Ask(new { phone = Declines }), await School.Ask(new { phone = PaysHalf }),
            await School.Ask(new { phone = "0712000805" }));

        await School.Becomes(declined, "failed").Has(new { reason = "declined", payment_id = (string)null });
        await School.PaymentOf(await School.Becomes(half, "mispaid")).Has(new { amount = "251250.00", exception = "partial" });
        await School.PaymentOf(await School.Becomes(reversed, "refunded").Has(new { reason = "reversed" }))
            .Has(new { charged_back = "502500.00" });
        await School.Balance().Has(new { available = "247500.00" });
        await School.Becomes(await School.Ask(new { merchant_amount = "801" }), "failed");
    }

    [Fact]
    public async Task Money_that_comes_after_a_cancel_or_an_expiry_is_late()
    {
        var alias = await School.Issue();
        var canceled = await School.AskFor(alias, SucceedsLate);
        await Api.Post($"{Path}{canceled["id"]}/cancel/").Is(200, "payment_request").Has(new { status = "canceled" });
        var expiring = await School.Ask(new { phone = SucceedsLate, expires_at = DateTimeOffset.UtcNow.AddSeconds(5) });

        foreach (var request in new[] { canceled, expiring })
            await School.PaymentOf(await School.Becomes(request, "succeeded")).Has(new { exception = "late", excess = "502500.00" });
        await School.Bill(alias).Has(new { status = "unpaid" });
        await School.Bill(expiring["alias"]).Has(new { status = "closed" });
        await Api.Post($"{Path}{canceled["id"]}/cancel/").Fails(400, "invalid_state");
    }

    [Fact]
    public async Task A_bill_outlives_the_request_that_made_it_once_another_request_uses_it()
    {
        var first = await School.Ask(new { phone = NeverAnswers });
        await School.AskFor(first["alias"], NeverAnswers);
        await Api.Post($"{Path}{first["id"]}/cancel/").Is(200);

        await School.Bill(first["alias"]).Has(new { status = "unpaid" });
    }

    [Fact]
    public async Task An_incomplete_request_waits_for_its_phone_and_asks_for_what_is_then_due()
    {
        var alias = await School.Issue();
        var made = await School.AskFor(alias, null).Has(new { status = "incomplete" });
        Assert.Equal("phone", made["next_action.missing.0"]);
        await School.Pay(alias, "200000");

        await Api.Patch($"{Path}{made["id"]}/", new { phone = "+256772123456" }).Rejects("phone");
        await Api.Patch($"{Path}{made["id"]}/", new { phone = "0712000001" }).Is(200, "payment_request").Has(new { amount = "302500.00" });
        await School.Becomes(made, "succeeded");
        await Api.Patch($"{Path}{made["id"]}/", new { phone = "0712000002" }).Fails(400, "invalid_state");
        await Api.Post(Path, new { channel = "card", alias, email = "payer@example.com" }).Fails(400, "invalid_state");
    }

    [Fact]
    public async Task A_notification_that_names_a_push_is_that_push_whichever_comes_first()
    {
        var (waiting, polled) = (await School.Ask(new { phone = NeverAnswers }), await School.Becomes(await School.Ask(), "succeeded"));
        foreach (var push in new[] { waiting, polled, waiting, polled })
        {
            await School.Notify(Merchant.Notification(push["alias"], new { transid = push["reference"] }));
            await School.Runner.Storage.Judged(push["reference"]);
        }

        await School.Becomes(waiting, "succeeded");
        await School.Balance().Has(new { available = "1000000.00", excess = "0.00" });
    }

    [Fact]
    public async Task A_card_can_fail_and_then_be_paid_and_its_refund_goes_back_to_the_card()
    {
        var made = await School.Ask(
            new { channel = "card", email = "payer@example.com", return_url = "https://shop.example/done?order=7" });
        var (browser, page) = (new Browser(School.Runner.BaseUrl), new Uri(made["next_action.url"]).AbsolutePath);

        await browser.Submit(page, page, new { outcome = "declines" });
        await School.Becomes(made, "failed");
        var back = await browser.Submit(page, page, new { outcome = "succeeds" });
        Assert.Equal($"https://shop.example/done?order=7&payment_request_id={made["id"]}&status=succeeded", back.Link("shop.example"));
        Assert.Null(back.Html.QuerySelector("meta[http-equiv=refresh]"));

        var paid = await School.Becomes(made, "succeeded");
        var refund = await Api.Post("/v1/refunds/", new { payment_id = paid["payment_id"], reason = "Withdrew" }).Is(201, "refund");
        await School.Becomes(made, "refunded");
        Assert.Null((await Api.Get($"/v1/refunds/{refund["id"]}/").Is(200, "refund")
            .Has(new { status = "paid" }))["attempts.0.destination"]);
    }

    [Fact]
    public async Task A_bad_request_names_its_fields_and_a_live_one_needs_an_approved_entity()
    {
        await Api.Post(Path, new { channel = "card" }).Rejects("app_id", "entity_id", "merchant_amount", "currency");
        await Api.Post(Path, new { channel = "card", alias = await School.Issue(), merchant_amount = "5" }).Rejects("merchant_amount");
        await Api.Post(Path, Body(new { channel = "card", provider = "selcom" })).Rejects("provider");
        await Api.Post(Path, Body(new { currency = "UGX", phone = "+256772123456" })).Rejects("currency");
        await Api.Post(Path, Body(new { expires_at = DateTimeOffset.UtcNow.AddDays(2) })).Rejects("expires_at");
        await School.Live.Post(Path, Body()).Fails(403, "entity_not_approved");
        await Api.List(Path, 0);
    }

    [Fact]
    public async Task A_live_apps_test_request_is_never_signed_with_its_live_secret()
    {
        await School.SetKyc("approved");
        await School.Becomes(await School.Ask(new { webhook_url = Receiver.Url }), "succeeded");

        await Api.List("/v1/webhooks/?status=skipped", 3);
        Assert.Empty(Receiver.Requests);
    }
}
