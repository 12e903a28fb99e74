using System.Text;
using Azure.Data.Tables;
using Finova.Tests.Support;

namespace Finova.Tests.Operations;

/// <summary>What depends on the operator's settings and storage.</summary>
public sealed class OperatorTests(OperatorTests.Configured own) : MerchantTest(own), IClassFixture<OperatorTests.Configured>
{
    public sealed class Configured() : OwnProcess(
        ("Finova__RateLimit__PerSecond", "20"),
        ("Finova__Tips__PreviousTestToken", "the-token-before"),
        ("Finova__LipaNumbers__LiveRanges", "6367538-6367538,6108525-6108525"));

    [Fact]
    public async Task A_key_over_its_rate_limit_is_told_when_to_retry_and_other_keys_go_on()
    {
        // A request refused for its scope touches no storage, so even a slow machine can send more than 20 in a second.
        var busy = await School.KeyWith("apps:read");
        var limited = await Eventually.Passes(async () =>
        {
            var replies = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => busy.Get("/v1/payments/")));
            Assert.Contains(replies, reply => reply.Status == 429);
            return replies.First(reply => reply.Status == 429);
        });

        limited.Fails(429);
        Assert.Equal("1", limited.Header("Retry-After"));
        await Api.Get("/v1/apps/").Is(200);
        await Eventually.Passes(() => busy.Get("/v1/apps/").Is(200), seconds: 10);
    }

    [Fact]
    public async Task The_previous_TIPs_token_still_works_in_its_own_mode()
    {
        await Api.As("the-token-before").Post("/webhooks/tips/", Merchant.Notification(await School.Issue())).Is(200);

        (await Receiver.Request()).Json.Has(new { status = "paid", livemode = false });
    }

    [Fact]
    public async Task Live_numbers_come_from_the_operators_ranges_and_are_never_issued_twice()
    {
        await School.GoLive();

        Assert.Equal(["63675386", "61085258"], [await School.Issue(), await School.Issue()]);

        await Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(400, "numbers_exhausted");
        await Eventually.Passes(async () => Assert.Contains("No live Lipa Numbers are left", (await Api.Get("/v1/status/")).Text));
    }

    [Fact]
    public async Task No_table_holds_a_secret_in_clear_not_even_a_stored_reply_or_an_orchestrations_history()
    {
        var key = await Api.Idempotent("key")
            .Post("/v1/api-keys/", new { name = "K", env = "test", scopes = new[] { "apps:read" } }).Is(201);
        var rotated = await Api.Idempotent("rotate").Post($"{Merchant.AppPath}rotate-webhook-secret/").Is(200);
        Receiver.Answer(503, 200);
        var payment = await School.Pay(await School.Issue());
        await School.Webhook(payment);

        var stored = new StringBuilder();
        var tables = School.Runner.Storage.Clients.Tables;
        await foreach (var table in tables.QueryAsync())
        {
            await foreach (var row in tables.GetTableClient(table.Name).QueryAsync<TableEntity>())
                stored.AppendJoin('\n', row.Select(cell => cell.Value is byte[] bytes ? Encoding.UTF8.GetString(bytes) : cell.Value));
        }

        var everything = $"{stored}".Replace("\\u002B", "+");
        Assert.Contains(payment["transid"], everything);
        string[] secrets = [key["key"].Split('.')[1], School.Secret[6..], rotated["webhook_secret"][6..], School.Tips.Key];
        Assert.All(secrets, secret => Assert.False(everything.Contains(secret), "A table holds it."));
        Assert.All(secrets[..3], secret => Assert.DoesNotContain(secret, School.Process.Output));
    }
}
