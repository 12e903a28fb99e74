using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

public sealed class RestartTests
{
    [Fact]
    public async Task Killing_the_runner_during_retries_loses_nothing_and_the_schedule_carries_on()
    {
        // At this speed the waits of 1, 2, 4, 8 and 16 minutes are 0.5, 1, 2, 4 and 8 seconds.
        await using var runner = await RunnerProcess.StartAsync(speed: 120);
        await using var school = await Merchant.CreateAsync(runner);
        await using var shop = await Merchant.CreateAsync(runner);
        var bill = await shop.Api.Idempotent("k").Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);
        school.Receiver.Answer(503);
        var payment = await school.Pay(await school.Issue());
        var id = (await school.Receiver.Request(3)).Json["webhook_id"];
        await Eventually.Passes(async () =>
            Assert.True((await school.Api.Get($"/v1/webhooks/{id}/")).Json.Items("webhook.attempts").Count >= 3));
        var lastWords = Merchant.Notification(bill["till_alias.alias"]);
        await shop.Notify(lastWords);

        await runner.KillAsync();
        Assert.InRange(school.Receiver.Requests.Count, 3, 5);
        await runner.RestartAsync();

        var attempts = (await school.Webhook(payment, "failed", seconds: 120)).Items("attempts");
        Assert.Equal(Enumerable.Repeat("503", 6), attempts.Select(attempt => attempt["status_code"]));
        double[] waits = [0.5, 1, 2, 4, 8];
        Assert.All(waits, (wait, n) =>
            Assert.True((attempts[n + 1].Time("sent_at") - attempts[n].Time("sent_at")).TotalSeconds >= wait - 0.05));
        await runner.Storage.Completed($"webhook-{id}-1");

        // An attempt that was under way at the kill is made again.
        var requests = school.Receiver.Requests;
        Assert.InRange(requests.Count, 6, 7);
        Assert.Single(requests.Select(request => request.Text).Distinct());
        Assert.NotEqual(requests[0].Headers["X-Webhook-Timestamp"], requests[^1].Headers["X-Webhook-Timestamp"]);
        requests[^1].AssertSignedWith(school.Secret);

        await shop.Webhook(await shop.Payment(lastWords["transid"]), seconds: 120);
        await shop.Balance().Has(new { available = "500000.00", excess = "0.00" });
        await shop.Api.Idempotent("k").Post("/v1/till-aliases/", Merchant.BillBody()).Is(201).Has(bill);
        Assert.NotEqual(payment["alias"], await school.Issue());
        Assert.Equal(0, await runner.TerminateAsync());
    }
}
