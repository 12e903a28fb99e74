using Finova.Tests.Support;

namespace Finova.Tests.Operations;

public sealed class StatusTests
{
    [Fact]
    public async Task Status_needs_no_key_and_when_storage_is_down_it_says_so_and_a_notification_gets_500()
    {
        await using var runner = await RunnerProcess.StartAsync();
        await using var school = await Merchant.CreateAsync(runner);
        var notification = Merchant.Notification(await school.Issue());
        var status = await runner.Api.Get("/v1/status/").Is(200, "status").Has(new { state = "ok" });
        Assert.All([status.At("storage"), status.At("queues.0"), status.At("timers.0")], part => part.Has(new { state = "ok" }));
        status.At("providers.0").Has(new { name = "tips", state = "configured" });

        await runner.StopStorageAsync();

        await Task.WhenAll(
            school.Tips.Post("/webhooks/tips/", notification).Fails(500, "not_stored"),
            school.Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(500, "not_stored"),
            runner.Api.Get("/health").Is(200),
            Eventually.Passes(() => runner.Api.Get("/v1/status/").Is(200, "status")
                .Has(new { state = "down", storage = new { state = "down" } })));
    }
}
