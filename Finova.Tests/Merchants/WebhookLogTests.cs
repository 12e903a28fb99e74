using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

public sealed class WebhookLogTests : MerchantTest
{
    [Fact]
    public async Task A_resend_repeats_the_id_and_body_and_adds_an_attempt()
    {
        var payment = await School.Pay(await School.Issue());
        var id = (await School.Webhook(payment))["webhook_id"];

        Assert.Equal(id, (await Api.Post($"/v1/webhooks/{id}/resend/").Is(200, "webhook"))["webhook_id"]);

        var again = await Receiver.Request(2);
        Assert.Equal((id, Receiver.Requests[0].Text), (again.Headers["X-Webhook-Id"], again.Text));
        again.AssertSignedWith(School.Secret);
        await Eventually.Passes(async () => Assert.Equal(2, (await School.Webhook(payment)).Items("attempts").Count));
    }

    [Fact]
    public async Task Six_failures_end_failed_and_recover_resends_only_what_failed_for_that_app_since_then()
    {
        var since = DateTimeOffset.UtcNow.AddMinutes(-1);
        await Api.Post("/v1/apps/", School.AppBody(new { app_id = "SHOP" })).Is(201);
        await Api.Post("/v1/apps/SHOP/entities/", Merchant.EntityBody(new { entity_id = "KIOSK" })).Is(201);
        await School.Webhook(await School.Pay(await School.Issue()));
        Receiver.Answer(503);
        var lost = await Task.WhenAll(School.Pay(await School.Issue()), School.Pay(await School.Issue()));
        var elsewhere = await School.Pay(await School.Issue(new { app_id = "SHOP", entity_id = "KIOSK" }));

        foreach (var payment in lost.Append(elsewhere))
            Assert.Equal(6, (await School.Webhook(payment, "failed")).Items("attempts").Count);
        await Api.List("/v1/webhooks/?status=failed", 3);
        await Api.List("/v1/webhooks/?status=delivered", 1);
        await Api.List("/v1/webhooks/?app_id=schoolfees&status=failed", 2);
        (await Api.List("/v1/webhooks/?app_id=SHOP", 1))[0].Has(new { transid = elsewhere["transid"] });

        Receiver.Answer(200);
        await Api.Post("/v1/webhooks/recover/", new { app_id = "SHOP", since = DateTimeOffset.UtcNow.AddSeconds(1) }).Is(200);
        await Api.Post("/v1/webhooks/recover/", new { app_id = "SCHOOLFEES", since }).Is(200);

        foreach (var payment in lost)
            Assert.Equal(7, (await School.Webhook(payment)).Items("attempts").Count);
        await Api.List("/v1/webhooks/?status=failed", 1);
        Assert.Equal(1 + 18 + 2, Receiver.Requests.Count);
    }

    [Fact]
    public async Task Recover_needs_a_known_app_and_a_time()
    {
        await Api.Post("/v1/webhooks/recover/", new { since = "lately" }).Rejects("app_id", "since");
        await Api.Post("/v1/webhooks/recover/", new { app_id = "NOBODY", since = "2020-01-01T00:00:00Z" }).Fails(404);
    }
}
