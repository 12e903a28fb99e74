using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

/// <summary>A test key must be harmless to an app that takes real money.</summary>
public sealed class TestModeTests : MerchantTest
{
    [Fact]
    public async Task A_test_key_cannot_change_a_live_app_or_its_secret()
    {
        await School.GoLive();

        await School.Test.Patch(Merchant.AppPath, new { callback_url = $"{Receiver.Url}/other" }).Fails(403);
        await School.Test.Patch(Merchant.AppPath, new { name = "Renamed" }).Fails(403);
        await School.Test.Post($"{Merchant.AppPath}rotate-webhook-secret/", new { overlap_hours = 0 }).Fails(403);

        await School.Pay(await School.Issue());
        var delivery = await Receiver.Request();
        Assert.Equal("/hook", delivery.Path);
        delivery.AssertSignedWith(School.Secret);
    }

    [Fact]
    public async Task A_test_key_cannot_change_an_entity_that_was_ever_approved()
    {
        await School.Entity(new { entity_id = "ST-JUDES" });
        await School.GoLive();
        await School.Test.Patch(Merchant.EntityPath, new { msisdn = "0712000001" }).Fails(403);

        await School.Live.Patch(Merchant.EntityPath, new { name = "St Marys" }).Is(200, "entity").Has(new { kyc_status = "pending" });

        await School.Test.Patch(Merchant.EntityPath, new { msisdn = "0712000001" }).Fails(403);
        await School.Test.Patch(Merchant.AppPath, new { name = "Renamed" }).Fails(403);
        await School.Test.Patch($"{Merchant.EntitiesPath}ST-JUDES/", new { msisdn = "0712000001" }).Is(200);
    }

    [Fact]
    public async Task A_live_apps_test_payments_are_skipped_until_it_has_a_test_URL_with_its_own_secret()
    {
        await using var staging = await Receiver.StartAsync();
        await School.SetKyc("approved");
        var skipped = await School.Webhook(await School.Pay(await School.Issue()), "skipped");

        var secret = (await School.Live.Patch(Merchant.AppPath, new { test_callback_url = staging.Url }).Is(200))["test_webhook_secret"];
        await School.Pay(await School.Issue());
        var delivery = await staging.Request();
        await Api.Post($"/v1/webhooks/{skipped["webhook_id"]}/resend/").Is(200);

        delivery.Json.Has(new { livemode = false });
        delivery.AssertSignedWith(secret);
        delivery.AssertNotSignedWith(School.Secret);
        Assert.Equal(skipped["webhook_id"], (await staging.Request(2)).Json["webhook_id"]);
        Assert.DoesNotContain(secret, (await School.Live.Get(Merchant.AppPath)).Text);
        Assert.Empty(Receiver.Requests);
    }

    [Fact]
    public async Task A_test_webhook_from_before_going_live_cannot_be_resent_to_the_live_URL()
    {
        var payment = await School.Pay(await School.Issue());
        var webhook = await School.Webhook(payment);
        await School.SetKyc("approved");

        await Api.Post($"/v1/webhooks/{webhook["webhook_id"]}/resend/").Is(200);

        await School.Webhook(payment, "skipped");
        Assert.Single(Receiver.Requests);
    }

    [Fact]
    public async Task Test_and_live_money_are_in_separate_books_with_separate_transids()
    {
        var transid = (await School.Pay(await School.Issue()))["transid"];
        await School.GoLive();
        await School.Balance().Has(new { available = "0.00" });

        await School.Notify(Merchant.Notification(await School.Issue(new { merchant_amount = 1000 }), new { transid, amount = "1005" }));

        await School.Payment(transid).Has(new { livemode = true, amount = "1005.00" });
        await School.Balance().Has(new { available = "1000.00" });
        await School.Test.Get("/v1/balances/?entity_id=ST-MARYS").Is(200, "balance").Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task Only_a_test_key_makes_a_test_payment_and_only_for_a_test_bill()
    {
        await School.GoLive();
        var alias = await School.Issue();

        await School.Live.Post("/v1/test/payments/", new { alias }).Fails(403);
        await School.Test.Post("/v1/test/payments/", new { alias }).Fails(404);
    }

    [Fact]
    public async Task Each_account_has_its_own_test_transids()
    {
        await using var other = await Merchant.CreateAsync();

        foreach (var merchant in new[] { School, other })
        {
            var body = new { alias = await merchant.Issue(), amount = "502500", transid = "T-1" };
            await merchant.Api.Post("/v1/test/payments/", body).Is(201);
            await merchant.Api.Post("/v1/test/payments/", body).Is(201);
            await School.Runner.Storage.Judged(body.alias);
            await merchant.Balance().Has(new { available = "500000.00", excess = "0.00" });
        }
    }
}
