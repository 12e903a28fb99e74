using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>The classes that share one machine. Their tests run in turn, and leave the clock alone.</summary>
[CollectionDefinition(nameof(SharedMachine))]
public sealed class SharedMachine : ICollectionFixture<SettlementMachineStandIn>;

/// <summary>Gives each test a live merchant and a fresh script, and fails it if any call to the machine broke the protocol.</summary>
public abstract class MachineTest(SettlementMachineStandIn standIn) : IAsyncLifetime
{
    protected Merchant School { get; private set; }

    protected MachineScript Machine { get; private set; }

    protected RunnerProcess Runner => standIn.Runner;

    public async Task InitializeAsync()
    {
        Machine = standIn.NewScript();
        School = await Merchant.CreateAsync(Runner);
        await School.GoLive();
    }

    public async Task DisposeAsync()
    {
        if (School is not null)
            await School.DisposeAsync();
        Assert.Empty(standIn.Faults);
    }

    protected Task CallBack(JsonData payout, string status) => standIn.CallBack(payout["reference"], status);

    /// <summary>Collects 500000 and settles it.</summary>
    protected async Task<JsonData> Batch(string status)
    {
        await School.Collect();
        return await School.Settle(status);
    }

    /// <summary>Waits until the exception queue has exactly one case about this reference.</summary>
    protected Task HasCase(JsonData payout, CaseReason reason) => Eventually.Passes(async () =>
    {
        var cases = await Runner.Storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 });
        Assert.Equal(reason, Assert.Single(cases.Data, found => found.Detail.Contains(payout["reference"])).Reason);
    }, seconds: 30);
}
