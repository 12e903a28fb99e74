using Finova.Tests.Support;

namespace Finova.Tests.Crashes;

[Collection(nameof(Crashes))]
public sealed class OutageTests
{
    [Fact]
    public async Task While_storage_refuses_or_hangs_intake_answers_500_in_seconds_and_then_recovers_by_itself()
    {
        using var network = new StorageProxy();
        await using var runner = await RunnerProcess.StartAsync(network.Before);
        await using var school = await Merchant.CreateAsync(runner);
        var alias = await school.Issue();
        List<string> transids = [(await school.Pay(alias, "201"))["transid"]];

        foreach (var fail in new Action[] { network.Refuse, network.Hang })
        {
            // Each is so large that four fill an inbox row. Waiting for ten time-outs in turn would take 40 seconds.
            var notifications = Enumerable.Range(0, 40)
                .Select(_ => Merchant.Notification(alias, new { amount = "201", padding = new string('x', 30_000) })).ToList();
            fail();
            await Task.WhenAll(notifications.Select(notification =>
                school.Tips.Post("/webhooks/tips/", notification).WaitAsync(TimeSpan.FromSeconds(20)).Fails(500, "not_stored")));

            network.Mend();
            await Task.WhenAll(notifications.Select(notification => Eventually.Passes(() => school.Notify(notification))));
            transids.AddRange(notifications.Select(notification => notification["transid"]));
            await Eventually.Passes(() => Assert.Equal(
                transids.Order(), school.Receiver.Requests.Select(request => request.Json["transid"]).Distinct().Order()), seconds: 120);
        }

        await runner.Storage.Judged(alias);
        Assert.Equal(transids.Order(), (await school.Api.List("/v1/payments/")).Select(payment => payment["transid"]).Order());
        await school.Balance().Has(new { available = "16200.00", excess = "0.00" });
    }
}
