using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

public sealed class ListTests : MerchantTest
{
    [Theory, InlineData("/v1/till-aliases/?entity_id=ST-MARYS&"), InlineData("/v1/till-aliases/?")]
    public async Task Pages_run_newest_first_and_neither_skip_nor_repeat_while_items_are_added(string list)
    {
        var newestFirst = new List<string>();
        for (var count = 0; count < 7; count++)
            newestFirst.Insert(0, await School.Issue());
        await Api.List(list, 7);

        var seen = new List<string>();
        var page = await Api.Get($"{list}limit=3").Is(200);
        for (var added = 1; added <= 2; added++)
        {
            seen.AddRange(page.Items().Select(bill => bill["alias"]));
            await School.Issue();
            await Api.List(list, 7 + added);
            page = await Api.Get($"{list}limit=3&cursor={Uri.EscapeDataString(page["next_cursor"])}").Is(200);
        }

        Assert.Equal(newestFirst, [.. seen, Assert.Single(page.Items())["alias"]]);
        Assert.Null(page["next_cursor"]);
    }

    [Fact]
    public async Task A_page_holds_25_by_default_and_a_list_for_one_entity_sees_a_write_at_once()
    {
        var aliases = await Task.WhenAll(Enumerable.Range(0, 26).Select(_ => School.Issue()));

        var page = await Api.Get("/v1/till-aliases/?entity_id=ST-MARYS").Is(200);
        Assert.Equal(25, page.Items().Count);
        Assert.NotNull(page["next_cursor"]);
        Assert.Equal(aliases.Order(), (await Api.List("/v1/till-aliases/?entity_id=st-marys")).Select(bill => bill["alias"]).Order());
    }

    [Fact]
    public async Task Apps_entities_and_keys_are_paged_newest_first()
    {
        foreach (var id in new[] { "ZEBRA", "ANT" })
        {
            await Api.Post("/v1/apps/", School.AppBody(new { app_id = id, name = id })).Is(201);
            await School.Entity(new { entity_id = id, name = id });
            await Api.Post("/v1/api-keys/", new { name = id, env = "test", scopes = new[] { "apps:read" } }).Is(201);
        }

        foreach (var list in new[] { "/v1/apps/", Merchant.EntitiesPath, "/v1/api-keys/" })
        {
            var first = await Api.Get($"{list}?limit=1").Is(200);
            var second = await Api.Get($"{list}?limit=1&cursor={Uri.EscapeDataString(first["next_cursor"])}").Is(200);
            Assert.Equal(["ANT", "ZEBRA"], first.Items().Concat(second.Items()).Select(item => item["name"]));
        }
    }

    [Fact]
    public async Task Bad_query_parameters_are_all_named()
    {
        await Api.Get("/v1/payments/?limit=0&from=yesterday&to=2027-02-30&exception=odd").Rejects("limit", "from", "to", "exception");
        await Api.Get("/v1/till-aliases/?limit=101").Rejects("limit");
        await Api.Get("/v1/webhooks/?limit=many&status=lost").Rejects("limit", "status");
        await Api.Get("/v1/balances/").Rejects("entity_id");

        foreach (var list in new[] { "/v1/apps/?", "/v1/payments/?", "/v1/webhooks/?", "/v1/ledger/?entity_id=ST-MARYS&" })
            await Api.Get($"{list}cursor=%23%27%00").Rejects("cursor");
    }

    [Fact]
    public async Task A_day_may_be_from_1970_to_2999_and_a_refusal_says_so()
    {
        await School.Pay(await School.Issue());

        await Api.List("/v1/payments/?from=1970-01-01&to=2999-12-31", 1);
        await Api.List("/v1/payments/?entity_id=ST-MARYS&from=1970-01-01&to=2999-12-31", 1);
        Assert.Contains("2999", (await Api.Get("/v1/payments/?from=0001-01-01&to=9999-12-31").Rejects("from", "to"))["fields.to"]);
    }

    [Fact]
    public async Task Payments_are_filtered_by_entity_number_transid_and_exception()
    {
        await School.Entity(new { entity_id = "ST-JUDES" });
        var (marys, judes) = (await School.Issue(), await School.Issue(new { entity_id = "ST-JUDES" }));
        var part = await School.Pay(marys, "200000");
        var rest = await School.Pay(marys, "302500");
        var over = await School.Pay(judes, "600000");

        async Task Finds(string filter, params JsonData[] payments) => Assert.Equal(
            payments.Select(payment => payment["id"]), (await Api.List($"/v1/payments/?{filter}", payments.Length)).Select(p => p["id"]));

        await Finds("", over, rest, part);
        await Finds("entity_id=ST-MARYS", rest, part);
        await Finds($"alias={judes}", over);
        await Finds($"transid={rest["transid"]}", rest);
        await Finds("exception=partial", part);
        await Finds("exception=overpaid", over);
        await Finds("entity_id=ST-MARYS&exception=overpaid");
        await Finds($"entity_id=ST-MARYS&alias={judes}");
        await Finds("transid=%27%20or%20%23%2F");
    }
}
