using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

/// <summary>Tries every route in the served route table, so a new route cannot be forgotten.</summary>
public sealed class AccessTests : MerchantTest
{
    private static readonly string[] Scopes =
    [
        "apps:read", "apps:write", "entities:read", "entities:write", "till_alias:read", "till_alias:create", "webhooks:read",
        "webhooks:write", "ledger:read", "settlements:read", "settlements:write", "api_keys:read", "api_keys:write", "payments:read",
        "payments:write", "invoices:read", "invoices:write", "customers:read", "customers:write", "transfers:read", "transfers:write",
        "activity:read",
    ];

    private IEnumerable<ApiRoute> V1 =>
        School.Runner.OpenApi.Operations.Where(route => route.Path.StartsWith("/v1/", StringComparison.Ordinal));

    private IEnumerable<ApiRoute> Routes => V1.Where(route => route.Scope is not null);

    [Fact]
    public void Only_the_status_route_needs_no_key_and_no_read_scope_allows_a_change()
    {
        Assert.Equal(["GET /v1/status/"], V1.Where(route => route.Scope is null).Select(route => $"{route}"));
        Assert.All(Routes, route => Assert.Contains(route.Scope, Scopes));
        // A quote has a body, and changes nothing.
        Assert.Equal(
            ["POST /v1/transfers/calculate/"],
            Routes.Where(route => route.Method != "GET" && route.Scope.EndsWith(":read", StringComparison.Ordinal))
                .Select(route => $"{route}"));
    }

    [Fact]
    public void Each_route_needs_the_scope_of_what_it_serves()
    {
        (string Segment, string Scope)[] families =
        [
            ("/entities/", "entities:"), ("/apps/", "apps:"), ("/api-keys/", "api_keys:"), ("/till-aliases/", "till_alias:"),
            ("/payments/", "payments:"), ("/webhooks/", "webhooks:"), ("/balances/", "ledger:"), ("/ledger/", "ledger:"),
            ("/accounts/", "ledger:"), ("/customers/", "customers:"), ("/transfers/", "transfers:"), ("/info/", "transfers:"),
        ];

        foreach (var route in Routes)
        {
            if (families.FirstOrDefault(family => route.Path.Contains(family.Segment)).Scope is { } family)
                Assert.True(route.Scope.StartsWith(family, StringComparison.Ordinal), $"{route} needs {route.Scope}");
        }
    }

    [Fact]
    public async Task Every_route_refuses_no_key_and_a_key_without_its_scope_and_serves_a_key_with_only_that_scope()
    {
        var owner = await Belongings.CreateAsync(School);

        foreach (var sameScope in Routes.GroupBy(route => route.Scope))
        {
            var without = await School.KeyWith([.. Scopes.Except([sameScope.Key])]);
            var only = await School.KeyWith(sameScope.Key);
            foreach (var route in sameScope)
            {
                var sample = RouteSamples.For(route, owner);
                await sample.Send(Api.As(null)).Fails(401);
                await sample.Send(without).Fails(403);
                AssertServed(await sample.Send(only), hiding: []);
                if (sample.Body is not (null or byte[]))
                    School.Runner.OpenApi.CheckRequest(route, JsonData.Of(sample.Body));
            }
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task No_route_lets_another_account_see_or_touch_anything(bool live)
    {
        var owner = await Owner(live);
        var before = await Snapshot(owner);
        var stranger = Api.As((await Api.As(null).Post("/sandbox/accounts/")).Json[live ? "live_key" : "test_key"]);

        foreach (var route in Routes)
        {
            var sample = RouteSamples.For(route, owner);
            var reply = await sample.Send(stranger);
            if (sample.Names == Names.Nothing)
                AssertServed(reply, hiding: owner.OfAccount);
            else
                reply.Fails(live && IsForTestKeysOnly(route) ? 403 : 404);
        }

        Assert.Equal(before, await Snapshot(owner));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task No_route_lets_the_other_mode_see_or_touch_bills_payments_or_events(bool live)
    {
        var owner = await Owner(live);
        await School.SetKyc("approved");
        var before = await Snapshot(owner);

        foreach (var route in Routes)
        {
            var sample = RouteSamples.For(route, owner);
            var reply = await sample.Send(live && sample.Names != Names.TestMode ? School.Test : School.Live);
            if (sample.Names == Names.TestMode)
                reply.Fails(route.Path == "/v1/transfers/" ? 403 : 404);
            else if (sample.Names == Names.OneMode)
                reply.Fails(!live && IsForTestKeysOnly(route) ? 403 : 404);
            else if (sample.Names == Names.Guarded && live)
                reply.Fails(403);
            else if (route.Path == "/v1/reserves/chargeback/")
                reply.Fails(400, "exceeds_collections");
            else
                AssertServed(reply, hiding: owner.OfOneMode);
        }

        Assert.Equal(before, await Snapshot(owner));
    }

    private static bool IsForTestKeysOnly(ApiRoute route) => route.Path.StartsWith("/v1/test/", StringComparison.Ordinal);

    private static void AssertServed(Reply reply, string[] hiding)
    {
        Assert.True(reply.Status is >= 200 and < 300, $"{reply}");
        Assert.All(hiding, text => Assert.False(reply.Text.Contains(text), $"{text} leaks: {reply}"));
    }

    private async Task<Belongings> Owner(bool live)
    {
        if (live)
            await School.GoLive();
        return await Belongings.CreateAsync(School);
    }

    private async Task<string> Snapshot(Belongings owner) => string.Join('\n',
        string.Join('\n', await Api.List("/v1/till-aliases/?entity_id=ST-MARYS")),
        string.Join('\n', await School.Test.List($"/v1/transfers/?sender_id={owner.Transfers.Sender}", 2)),
        await School.Balance(),
        await School.Webhook(owner.Payment));
}
