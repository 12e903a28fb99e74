using System.Net.Http.Headers;
using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

public sealed class ErrorTests : MerchantTest
{
    [Theory, InlineData("/v1/nothing/"), InlineData("/v1/apps/SCHOOLFEES/nothing"), InlineData("/webhooks/nothing/"), InlineData("/a.php")]
    public Task An_unknown_route_is_a_404_in_the_error_format(string path) => Api.Get(path).Fails(404);

    [Theory, InlineData("PUT", "/v1/apps/"), InlineData("DELETE", Merchant.AppPath), InlineData("GET", "/webhooks/tips/")]
    public async Task A_wrong_method_is_a_405_that_says_what_is_allowed(string method, string path)
    {
        var reply = await Api.Send(method, path);

        reply.Fails(405);
        Assert.NotEmpty(reply.Header("Allow"));
    }

    [Fact]
    public async Task A_body_that_is_not_a_JSON_object_is_a_400()
    {
        var nameTwice = Merchant.BillBody().ToString().Replace("{", "{\"name\": \"First\", ");
        foreach (var body in new[] { "", "{", "{\"name\": }", "[]", "null", "7", "\"text\"", "{} {}", nameTwice })
            await Api.Post("/v1/till-aliases/", body).Fails(400);

        var notUtf8 = new ByteArrayContent([.. "{\"name\": \""u8, 0xFF, 0xFE, .. "\"}"u8]);
        notUtf8.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        await Api.Post("/v1/till-aliases/", notUtf8).Fails(400);
        await Api.Post("/v1/till-aliases/", Merchant.BillBody().ToString().Replace("Term 1", "\\ud800")).Fails(400);
        await Api.Idempotent("half").Post("/v1/till-aliases/", """{"metadata": {"\ud800": "\ud800"}}""").Fails(400);
    }

    [Fact]
    public async Task Every_bad_field_is_named_at_once()
    {
        await Api.Post("/v1/apps/", new { }).Rejects("app_id", "name", "callback_url");
        await Api.Post("/v1/apps/", new { app_id = "no spaces", name = "", callback_url = "nowhere", metadata = 7, colour = "red" })
            .Rejects("app_id", "name", "callback_url", "metadata", "colour");

        var bill = new { name = new[] { 1 }, merchant_amount = "-5", currency = "XXX", expires_at = "soon", amount = 5 };
        await Api.Post("/v1/till-aliases/", Merchant.BillBody(bill)).Rejects("name", "merchant_amount", "currency", "expires_at", "amount");
    }

    [Fact]
    public async Task An_unknown_field_is_named_and_nothing_is_made()
    {
        await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { expires = "2030-01-01" })).Rejects("expires");
        await Api.Patch(Merchant.EntityPath, new { kyc_status = "approved" }).Rejects("kyc_status");
        await Api.Post($"{Merchant.AppPath}rotate-webhook-secret/", new { overlap = 0 }).Rejects("overlap");

        Assert.Empty(await Api.List("/v1/till-aliases/?entity_id=ST-MARYS"));
        await Api.Post($"/v1/till-aliases/{await School.Issue()}/deactivate/", new { reason = "Left" }).Rejects("reason");
    }

    [Fact]
    public async Task No_value_of_the_wrong_kind_in_any_field_causes_a_500()
    {
        object[] values = [null, true, -1, 1e300, "", "\0", new string('x', 5000), new[] { 1 }, new { a = 1 }];
        var bill = Merchant.BillBody(new { expires_at = "2099-01-01T00:00:00Z", external_id = (string)null, metadata = new { } });
        var entity = Merchant.EntityBody(new { fee_percent = 1, fee_fixed = 0, reserve_percent = 0, reserve_days = 1 });
        var app = School.AppBody();

        foreach (var (path, body) in new[] { ("/v1/till-aliases/", bill), (Merchant.EntitiesPath, entity), ("/v1/apps/", app) })
        {
            foreach (var (name, value) in body.Names.SelectMany(name => values.Select(value => (name, value))))
            {
                var reply = await Api.Post(path, body.With(new Dictionary<string, object> { [name] = value }));
                Assert.True(reply.Status < 500, $"With {name} = {value}, {reply}");
            }
        }
    }

    [Fact]
    public async Task An_id_that_cannot_exist_is_a_404()
    {
        foreach (var route in new[] { "apps", "apps/SCHOOLFEES/entities", "till-aliases", "payments", "webhooks" })
        {
            foreach (var id in new[] { "0", "-1", "pay_", "99999999999999999999999", "a%23b%3F%5C", "%F0%9F%8E%93'", new('x', 2000) })
                await Api.Get($"/v1/{route}/{id}/").Fails(404);
        }
    }

    [Fact]
    public async Task JSON_over_256_KiB_is_refused_by_name()
    {
        var body = Merchant.BillBody().ToString();

        await Api.Post("/v1/till-aliases/", body.PadRight(256 * 1024)).Is(201);
        Assert.Contains("256 KiB", (await Api.Post("/v1/till-aliases/", body.PadRight((256 * 1024) + 1)).Fails(413)).ToString());
        await Api.With("Transfer-Encoding", "chunked").Post("/v1/till-aliases/", body.PadRight(300 * 1024)).Fails(413);
    }

    [Fact]
    public async Task JSON_deeper_than_32_levels_is_refused_by_name()
    {
        static JsonData Nested(int levels) => levels == 1 ? JsonData.Of(new { }) : JsonData.Of(new { a = Nested(levels - 1).Node });

        var alias = await School.Issue(new { metadata = Nested(31).Node });
        await School.Pay(alias);
        (await Receiver.Request()).Json.Has(new { metadata = Nested(31).Node });

        var error = await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { metadata = Nested(32).Node })).Fails(400);
        Assert.Contains("32", $"{error["error"]} {error.Node["detail"]}");
    }

    [Fact]
    public async Task Metadata_may_be_up_to_4_KiB()
    {
        await School.Issue(new { metadata = new { note = new string('x', 4000) } });
        await School.Issue(new { metadata = new { note = new string('é', 2000) } });
        await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { metadata = new { note = new string('x', 4096) } })).Rejects("metadata");
    }

    [Theory, InlineData("/v1/till-aliases"), InlineData("/v1/till-aliases/")]
    public async Task A_route_answers_with_and_without_its_last_slash(string path)
    {
        var alias = (await Api.Post(path, Merchant.BillBody()).Is(201, "till_alias").Has(new { expected_total = "502500.00" }))["alias"];

        var notification = Merchant.Notification(alias);
        await School.Tips.Post(path.Replace("/v1/till-aliases", "/webhooks/tips"), notification).Is(200);
        await School.Payment(notification["transid"]).Has(new { alias });
    }
}
