using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

public sealed class AppTests : MerchantTest
{
    private const string Rotate = Merchant.AppPath + "rotate-webhook-secret/";

    [Fact]
    public async Task An_apps_secret_is_24_random_bytes_and_is_shown_once()
    {
        var fields = new { app_id = "Shop_2", name = "Shop", callback_url = Receiver.Url, metadata = new { tags = new[] { "a" } } };
        var made = await Api.Post("/v1/apps/", fields).Is(201);

        Assert.Matches("^whsec_[A-Za-z0-9+/]{32}$", made["webhook_secret"]);
        Assert.NotEqual(School.Secret, made["webhook_secret"]);
        await School.Live.Get("/v1/apps/sHOP_2/").Is(200, "app").Has(fields);
        Assert.DoesNotContain("whsec_", (await Api.Get("/v1/apps/Shop_2/")).Text + (await Api.Get("/v1/apps/")).Text);
    }

    [Fact]
    public async Task An_id_is_taken_whatever_its_letter_case_and_by_one_of_several_racers()
    {
        await Api.Post("/v1/apps/", School.AppBody(new { app_id = "schoolFees" })).Fails(409);

        var replies = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Api.Post("/v1/apps/", School.AppBody(new { app_id = "SHOP" }))));

        Assert.Equal([201, 409, 409, 409], replies.Select(reply => reply.Status).Order());
        await Api.Post("/v1/apps/SHOP/entities/", Merchant.EntityBody(new { entity_id = "st-marys" })).Fails(409);
        await Api.Post("/v1/apps/SHOP/entities/", Merchant.EntityBody(new { entity_id = "KIOSK" })).Is(201);
        await School.Pay(await School.Issue(new { app_id = "shop", entity_id = "kiosk" }));
        var delivery = await Receiver.Request();
        delivery.Json.Has(new { app_id = "SHOP", entity_id = "KIOSK" });
        delivery.AssertSignedWith(replies.Single(reply => reply.Status == 201).Json["webhook_secret"]);
    }

    [Fact]
    public async Task An_id_is_1_to_64_letters_digits_hyphens_or_underscores()
    {
        foreach (var id in new[] { "", "a/b", "a.b", "shulé", "SHOP\n1", new('a', 65) })
        {
            await Api.Post("/v1/apps/", School.AppBody(new { app_id = id })).Rejects("app_id");
            await Api.Post(Merchant.EntitiesPath, Merchant.EntityBody(new { entity_id = id })).Rejects("entity_id");
        }
        await Api.Post("/v1/apps/", School.AppBody(new { app_id = new string('a', 64) })).Is(201);
        await School.Entity(new { entity_id = "_" });
    }

    [Fact]
    public async Task A_patch_changes_only_what_it_names()
    {
        await Api.Patch(Merchant.AppPath, new { name = "Fees" }).Is(200, "app").Has(new { name = "Fees", callback_url = Receiver.Url });
        await Api.Patch(Merchant.AppPath, new { name = "Lost", callback_url = "/relative" }).Rejects("callback_url");

        await Api.Get(Merchant.AppPath).Is(200, "app").Has(new { name = "Fees", callback_url = Receiver.Url });
    }

    [Fact]
    public async Task During_a_rotation_both_secrets_sign_and_the_new_one_comes_first()
    {
        var rotated = await Api.Post(Rotate).Is(200);
        rotated.At("app").Has(new { app_id = "SCHOOLFEES" });

        await School.Pay(await School.Issue());

        var delivery = await Receiver.Request();
        delivery.AssertSignedWith(School.Secret);
        delivery.AssertSignedWith(rotated["webhook_secret"]);
        var parts = delivery.Headers["X-Webhook-Signature"].Split(',');
        Assert.Equal(3, parts.Length);
        Stripe.EventUtility.ValidateSignature(delivery.Text, $"{parts[0]},{parts[1]}", rotated["webhook_secret"]);
    }

    [Fact]
    public async Task A_rotation_with_no_overlap_ends_every_earlier_secret_at_once()
    {
        var leaked = (await Api.Post(Rotate).Is(200))["webhook_secret"];
        var fresh = (await Api.Post(Rotate, new { overlap_hours = 0 }).Is(200))["webhook_secret"];

        await School.Pay(await School.Issue());

        var delivery = await Receiver.Request();
        delivery.AssertSignedWith(fresh);
        delivery.AssertNotSignedWith(leaked);
        delivery.AssertNotSignedWith(School.Secret);
        await Api.Post(Rotate, new { overlap_hours = -1 }).Rejects("overlap_hours");
    }
}
