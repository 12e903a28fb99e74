using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

/// <summary>Has its own runner, so that the backlog ends with the test.</summary>
public sealed class BacklogTests
{
    [Fact]
    public async Task Two_hundred_webhooks_for_a_receiver_that_hangs_do_not_delay_a_healthy_one()
    {
        await using var runner = await RunnerProcess.StartAsync(speed: 1);
        await using var stuck = await Merchant.CreateAsync(runner);
        await using var healthy = await Merchant.CreateAsync(runner);
        stuck.Receiver.Hang();
        var (busy, quiet) = (await stuck.Issue(), await healthy.Issue());

        await Parallel.ForAsync(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 16 },
            async (_, _) => await stuck.Notify(Merchant.Notification(busy, new { amount = "1000" })));
        await healthy.Notify(Merchant.Notification(quiet));

        // In turn behind the others it would wait 200 x 10 s, or over a minute with a full batch of triggers at work.
        (await healthy.Receiver.Request(seconds: 30)).Json.Has(new { status = "paid" });
        Assert.InRange(stuck.Receiver.Requests.Count, 1, 199);
        await Eventually.Passes(() => stuck.Bill(busy).Has(new { amount_paid = "200000.00" }));
    }
}
