using Finova.Tests.Support;

namespace Finova.Tests.Foundation;

public sealed class IdempotencyTests : MerchantTest
{
    private const string Bills = "/v1/till-aliases/";

    [Fact]
    public async Task Five_copies_at_once_make_one_Lipa_Number_and_another_amount_is_a_409()
    {
        var api = Api.Idempotent("order-17");

        var replies = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => api.Post(Bills, Merchant.BillBody())));

        Assert.All(replies, reply => reply.Is(201));
        Assert.Single(replies.Select(reply => reply.Text).Distinct());
        Assert.Equal(4, replies.Count(reply => reply.Header("Idempotent-Replayed") == "true"));
        Assert.Equal(5, replies.Select(reply => reply.Header("X-Request-Id")).Distinct().Count());
        await api.Post(Bills, Merchant.BillBody(new { merchant_amount = "600000" })).Fails(409, "idempotency_key_reused");
        Assert.Single(await Api.List($"{Bills}?entity_id=ST-MARYS"));
    }

    [Fact]
    public async Task Key_order_white_space_and_the_last_slash_do_not_matter()
    {
        var api = Api.Idempotent("order-17");
        var first = await api.Post(Bills, Merchant.BillBody(new { metadata = new { a = 1, b = 2 } }));

        var second = await api.Post("/v1/till-aliases", """
            { "metadata": { "b": 2, "a": 1 },  "currency": "TZS", "merchant_amount": "500000",
              "memo": "INV-2026-00481", "name": "Term 1 f\u0065es", "entity_id": "ST-MARYS", "app_id": "SCHOOLFEES" }
            """);

        Assert.Equal((201, first.Text, "true"), (second.Status, second.Text, second.Header("Idempotent-Replayed")));
    }

    [Fact]
    public async Task A_replay_gives_the_first_body_although_the_bill_has_since_been_paid()
    {
        var first = await Api.Idempotent("k").Post(Bills, Merchant.BillBody());
        await School.Pay(first.Json["till_alias.alias"]);

        Assert.Equal(first.Text, (await Api.Idempotent("k").Post(Bills, Merchant.BillBody())).Text);
    }

    [Fact]
    public async Task The_same_key_on_another_route_is_a_409()
    {
        var (first, second) = (await School.Issue(), await School.Issue());

        await Api.Idempotent("k").Post($"{Bills}{first}/deactivate/").Is(200);
        await Api.Idempotent("k").Post($"{Bills}{second}/deactivate/").Fails(409, "idempotency_key_reused");
        await School.Bill(second).Has(new { is_active = true });
    }

    [Fact]
    public async Task A_refusal_does_not_use_up_the_key()
    {
        var api = Api.Idempotent("k");
        await api.Post(Bills, Merchant.BillBody(new { merchant_amount = "0" })).Fails(400);
        await api.Post(Bills, Merchant.BillBody(new { entity_id = "ST-JUDES" })).Fails(404);

        var reply = await api.Post(Bills, Merchant.BillBody());

        Assert.Equal((201, null), (reply.Status, reply.Header("Idempotent-Replayed")));
    }

    [Fact]
    public async Task Each_account_and_mode_has_its_own_keys()
    {
        await using var other = await Merchant.CreateAsync();
        await School.GoLive();

        var aliases = new HashSet<string>();
        foreach (var api in new[] { School.Test, School.Live, other.Test })
            aliases.Add((await api.Idempotent("k").Post(Bills, Merchant.BillBody()).Is(201))["till_alias.alias"]);

        Assert.Equal(3, aliases.Count);
    }

    [Fact]
    public async Task A_key_is_any_text_of_up_to_255_characters()
    {
        foreach (var key in new[] { "a/b\\c#d?e 'f\"", "Ng’ombe é", new('k', 255) })
        {
            var first = await Api.Idempotent(key).Post(Bills, Merchant.BillBody()).Is(201);
            await Api.Idempotent(key).Post(Bills, Merchant.BillBody()).Is(201).Has(first);
        }
        await Api.Idempotent(new('k', 256)).Post(Bills, Merchant.BillBody()).Fails(400);
    }

    [Fact]
    public async Task A_replay_needs_the_scope_of_its_route()
    {
        var rotate = $"{Merchant.AppPath}rotate-webhook-secret/";
        await Api.Idempotent("k").Post(rotate).Is(200);

        await (await School.KeyWith("apps:read")).Idempotent("k").Post(rotate).Fails(403);
    }

    [Fact]
    public async Task Every_POST_in_the_route_table_replays_its_first_reply()
    {
        var owner = await Belongings.CreateAsync(School);

        foreach (var route in School.Runner.OpenApi.Operations.Where(route => route.Method == "POST" && route.Scope is not null))
        {
            var sample = RouteSamples.For(route, owner);
            var first = await sample.Send(Api.Idempotent($"{route}"));
            var second = await sample.Send(Api.Idempotent($"{route}"));

            Assert.True(first.Status is 200 or 201, $"{first}");
            Assert.Equal(
                (route, first.Status, first.Text, "true"), (route, second.Status, second.Text, second.Header("Idempotent-Replayed")));
        }
    }
}
