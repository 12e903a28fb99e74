using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

[Collection("Crashes")]
public sealed class OutageTests
{
    [Fact]
    public async Task Intake_answers_500_while_storage_refuses_waits_while_it_is_slow_and_recovers_by_itself()
    {
        using var network = new StorageProxy();
        await using var runner = await RunnerProcess.StartAsync(network.Before);
        await using var school = await Merchant.CreateAsync(runner);
        var alias = await school.Issue();
        List<string> transids = [(await school.Pay(alias, "201"))["transid"]];

        // Each is so large that four fill an inbox row. Waiting for ten rows to fail in turn would take 50 seconds.
        var refused = Notifications(40);
        network.Refuse();
        await Task.WhenAll(refused.Select(notification =>
            school.Tips.Post("/webhooks/tips/", notification).WaitAsync(TimeSpan.FromSeconds(30)).Fails(500, "not_stored")));
        network.Mend();
        await Task.WhenAll(refused.Select(notification => Eventually.Passes(() => school.Notify(notification))));

        // Longer than any other call waits for storage.
        var delayed = Notifications(40);
        network.Hang();
        var answers = Task.WhenAll(delayed.Select(school.Notify));
        await Task.Delay(TimeSpan.FromSeconds(10));
        network.Mend();
        await answers;

        transids.AddRange(refused.Concat(delayed).Select(notification => notification["transid"]));
        await Eventually.Passes(() => Assert.Equal(
            transids.Order(), school.Receiver.Requests.Select(request => request.Json["transid"]).Distinct().Order()), seconds: 120);
        await runner.Storage.Judged(alias);
        Assert.Equal(transids.Order(), (await school.Api.List("/v1/payments/")).Select(payment => payment["transid"]).Order());
        await school.Balance().Has(new { available = "16200.00", excess = "0.00" });

        List<JsonData> Notifications(int count) =>
            [.. Enumerable.Range(0, count).Select(_ =>
                Merchant.Notification(alias, new { amount = "201", padding = new string('x', 30_000) }))];
    }
}
