using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Tests.Simulation;

/// <summary>Any sequence of corrections, among payments, pushes, refunds and batches.</summary>
public sealed class CorrectionFaultTests
{
    private const int Runs = 30, Steps = 110;

    [Theory, InlineData(false), InlineData(true)]
    public void A_paid_bill_yields_exactly_its_amount_and_one_fee_after_any_corrections(bool withFaults)
    {
        var kinds = Enumerable.Range(withFaults ? 1 : 1001, Runs).SelectMany(seed => Run(seed, withFaults)).ToHashSet();

        Assert.Superset(
            new HashSet<EntryKind>
            {
                EntryKind.SplitCorrected, EntryKind.TakenOffBill, EntryKind.ExcessApplied, EntryKind.ManualReversed,
                EntryKind.ChargebackReversed,
            },
            kinds);
    }

    private static List<EntryKind> Run(int seed, bool withFaults)
    {
        var world = new World(seed);
        var workload = new Workload(world);
        var corrections = new CorrectionWorkload(world, workload);
        world.Faults = withFaults ? Faults.Draw(world.Chance) : Faults.None;
        world.RestartAll();
        world.Host.StartSweeping();
        for (var step = 0; step < Steps; step++)
        {
            if (workload.Bills.Count < 4 || world.Chance.Of(0.4)) workload.Step();
            else corrections.Step();
            world.Time.Run(world.Chance.Pick(0, 0.01, 0.1, 1, 2));
        }
        world.Faults = Faults.None;
        Scenario.Quieten(world, workload);

        var error = Record.Exception(() =>
        {
            Assert.True(world.Log.Bugs.Count == 0, $"{world.Log.Bugs.FirstOrDefault()}");
            foreach (var book in world.Books()) BookChecks.Check(world, book);
            foreach (var bill in workload.Bills) BillChecks.Check(world, bill);
        });
        Assert.True(error is null, $"Seed {seed}: {error}");
        return world.Rows<Entry>(Table.Books, Entry.Prefix).ConvertAll(entry => entry.Kind);
    }
}
