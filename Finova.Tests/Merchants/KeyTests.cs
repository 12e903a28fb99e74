using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

public sealed class KeyTests : MerchantTest
{
    private const string Keys = "/v1/api-keys/";

    [Theory, InlineData("test"), InlineData("live")]
    public async Task A_key_is_shown_once_listed_with_its_last_use_and_revoked_at_once(string env)
    {
        var made = await School.Live.Post(Keys, new { name = "Billing", env, scopes = new[] { "apps:read" } }).Is(201);
        var (id, key) = (made["api_key.id"], made["key"]);
        Assert.Matches($@"^sk_{env}_[^.]+\.[^.]{{22,}}$", key);
        Assert.Null(made["api_key.last_used_at"]);

        await Api.As(key).Get("/v1/apps/").Is(200);
        await Eventually.Passes(async () =>
        {
            var listed = Assert.Single(await School.Live.List(Keys), item => item["id"] == id);
            listed.Has(new { name = "Billing", env, scopes = new[] { "apps:read" } });
            Assert.NotNull(listed["last_used_at"]);
            Assert.DoesNotContain(key.Split('.')[1], listed.ToString());
        });

        await School.Live.Delete($"{Keys}{id}/").Is(200, "api_key").Has(new { id });
        await Api.As(key).Get("/v1/apps/").Fails(401);
    }

    [Fact]
    public async Task A_key_that_is_wrong_in_any_part_is_a_401()
    {
        var key = Api.Key;
        var id = key.Split('.')[0];

        foreach (var wrong in new[] { "", "sk_test_", "sk_test_#/.x", id, $"{id}.", key[..^1], $"{key}x", key.Replace("_test_", "_live_") })
            await Api.As(wrong).Get("/v1/apps/").Fails(401);
        await School.Tips.Get("/v1/apps/").Fails(401);
        await Api.As(null).With("Authorization", $"Basic {key}").Get("/v1/apps/").Fails(401);
    }

    [Fact]
    public async Task A_key_grants_only_scopes_that_it_holds()
    {
        var narrow = await School.KeyWith("api_keys:write", "apps:read");

        await narrow.Post(Keys, new { name = "Same", env = "test", scopes = new[] { "apps:read" } }).Is(201);
        await narrow.Post(Keys, new { name = "Wider", env = "test", scopes = new[] { "apps:read", "apps:write" } }).Fails(403);
    }

    [Fact]
    public async Task An_unknown_scope_or_env_is_named()
    {
        await Api.Post(Keys, new { env = "staging", scopes = new[] { "apps:read", "everything" } }).Rejects("name", "env", "scopes");
        await Api.Post(Keys, new { name = "Useless", env = "test", scopes = Array.Empty<string>() }).Rejects("scopes");
    }

    [Fact]
    public async Task A_test_key_cannot_create_or_revoke_a_live_key()
    {
        var body = new { name = "Billing", env = "live", scopes = new[] { "apps:read" } };
        var live = await School.Live.Post(Keys, body).Is(201);

        await School.Test.Post(Keys, body).Fails(403);
        await School.Test.Delete($"{Keys}{live["api_key.id"]}/").Fails(403);
        await Api.As(live["key"]).Get("/v1/apps/").Is(200);
    }
}
