using Azure.Data.Tables;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

/// <summary>The sweep finishes whatever a trigger drops, so from the outside a broken trigger only looks slow. These look inside.</summary>
public sealed class TriggerTests : WiringTest
{
    [Fact]
    public async Task A_failed_delivery_starts_an_orchestration_that_runs_to_completion()
    {
        Receiver.Answer(500, 500, 200);

        var webhook = await School.Webhook(await School.Pay(await School.Issue()));

        var instances = new TableClient(School.Process.ConnectionString, "FinovaInstances");
        await Eventually.Passes(async () =>
        {
            var instance = await instances.GetEntityIfExistsAsync<TableEntity>($"webhook-{webhook["webhook_id"]}-1", "");
            Assert.True(instance.HasValue);
            Assert.Equal(("Completed", "1"), (instance.Value.GetString("RuntimeStatus"), instance.Value.GetString("Version")));
        });
    }

    [Fact]
    public async Task A_message_that_keeps_failing_moves_to_the_poison_queue_and_reaches_its_trigger()
    {
        var storage = new RunnerStorage(School.Process.ConnectionString);

        await storage.Get<IQueues>().SendAsync("jobs", "not a job");

        await Eventually.Passes(async () => Assert.Contains(
            (await storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 })).Data,
            found => found.Detail == "A message on jobs kept failing: not a job"));
    }
}
