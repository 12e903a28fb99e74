using Finova.Local.Emulator;
using Finova.Tests.Support;

namespace Finova.Tests.Operations;

/// <summary>The loss of a storage account, with the real tool, runner and emulator, and a settlement machine over HTTP.</summary>
public sealed class RestoreTests(SettlementMachineStandIn standIn) : IClassFixture<SettlementMachineStandIn>
{
    [Fact]
    public async Task Money_paid_out_after_a_backup_taken_under_load_is_not_paid_again_after_a_restore()
    {
        var (runner, machine) = (standIn.Runner, standIn.NewScript());
        await using var school = await Merchant.CreateAsync(runner);
        await school.GoLive();
        var alias = await school.Issue(new { merchant_amount = "1000000" });
        List<JsonData> notifications = [];

        var backup = Terminal.RunAsync("backup", "--data", runner.DataFolder);
        while (notifications.Count < 1000 && (!backup.IsCompleted || notifications.Count < 20))
        {
            notifications.Add(Merchant.Notification(alias, new { amount = "1005" }));
            await school.Notify(notifications[^1]);
            await Task.Delay(20);
        }
        Assert.Matches(@"Backup \d{8}T\d{6}Z-\w{4} holds [\d,]+ rows, in the backups container\.", (await backup).Exits(0));
        notifications.Add(Merchant.Notification(alias, new { amount = "1005" }));
        await school.Notify(notifications[^1]);
        var total = $"{notifications.Count}000.00";
        await Eventually.Passes(() => school.Balance().Has(new { available = total }));
        var sent = await Settle().Is(201, "settlement");
        await Eventually.Passes(() => school.Balance().Has(new { paid_out = total }));

        await runner.KillAsync();
        var empty = await Azurite.StartAsync(null);
        await using var lost = runner.SwapStorage(empty);
        string[] restore = ["restore", "--storage", empty.ConnectionString, "--from-storage", lost.ConnectionString];
        var output = (await Terminal.RunAsync(restore)).Exits(0);
        Assert.Contains($"{sent["id"]} {sent["reference"]} {total} TZS unknown", output);
        Assert.Contains("Broken books: 0.", output);
        Assert.Contains("already holds data", (await Terminal.RunAsync(restore)).Exits(1));

        await runner.RestartAsync();
        await Settle().Fails(400, "nothing_to_settle");
        foreach (var notification in notifications)
            await school.Notify(notification);
        await runner.AdvanceAsync(TimeSpan.FromMinutes(2));
        await Eventually.Passes(() => school.Balance().Has(new { available = "0.00", in_transit = "0.00", paid_out = total }));
        await Settle().Fails(400, "nothing_to_settle");

        Assert.Equal([sent["reference"]], machine.References);
        Assert.Contains(sent["reference"], machine.Queries);
        Assert.Empty(standIn.Faults);
        var webhooks = school.Receiver.Requests.Select(request => request.Json).ToList();
        Assert.All(webhooks.GroupBy(webhook => webhook["webhook_id"]), same =>
            Assert.Single(same.DistinctBy(webhook => webhook["transid"])));

        Task<Reply> Settle() => school.Api.Post("/v1/settlements/", new { entity_id = "ST-MARYS" });
    }
}
