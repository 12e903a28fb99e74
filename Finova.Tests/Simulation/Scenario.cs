using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Tests.Simulation;

/// <summary>One seed's run: a workload under faults, then calm, then the checks.</summary>
public static class Scenario
{
    private const int Steps = 60, MaxCalmRounds = 60;

    /// <param name="faults">By default the seed draws them.</param>
    public static World Run(int seed, Faults faults = null, int instances = 3)
    {
        var world = new World(seed, instances);
        var workload = new Workload(world);
        world.Faults = faults ?? Faults.Draw(world.Chance);
        // New instances have cold caches, and this run's skewed clocks.
        world.RestartAll();
        world.Host.StartSweeping();
        for (var step = 0; step < Steps; step++)
        {
            workload.Step();
            world.Time.Run(world.Chance.Pick(0, 0, 0.01, 0.1, 1, 8));
        }

        return Finish(world, workload);
    }

    /// <summary>Ends the faults, lets all work end, and checks everything.</summary>
    public static World Finish(World world, Workload workload)
    {
        world.Faults = Faults.None;
        Quieten(world, workload);
        workload.ApproveAll();
        Quieten(world, workload);
        // Long enough for every hold to begin and end, and every schedule to fall due after that.
        for (var week = 0; week < 2; week++)
        {
            world.Lead += TimeSpan.FromDays(8);
            Quieten(world, workload);
        }
        new Invariants(world, workload).Check();
        EverythingDueHasBeenSettled(world, workload);
        return world;
    }

    /// <summary>
    /// Runs until nobody waits and no work is left but what is planned for a later day. Work that never ends fails the run.
    /// </summary>
    public static void Quieten(World world, Workload workload)
    {
        for (var round = 0; round < MaxCalmRounds; round++)
        {
            world.Time.Run(45);
            if (workload.Clients.Waiting == 0 && world.Machine.Unfinished + world.Chargers.Unfinished == 0 && Unfinished(world).Count == 0)
                return;
            if (round % 4 != 3) continue;
            workload.ApproveAll();
            workload.DirectRefunds();
            workload.UnfreezeAll();
            if (world.Books().SelectMany(world.Payouts).Any(payout => payout.WaitingFor == PayoutObstacle.CoolingOff))
                world.Lead += TimeSpan.FromHours(25);
        }
        Assert.Fail($"Work never ended: {string.Join(", ", Unfinished(world))}. {world.Log.Bugs.FirstOrDefault()}");
    }

    private static List<object> Unfinished(World world) =>
    [
        .. world.Store.Partitions().Where(partition => partition.Table == Table.Inbox).SelectMany(world.Store.Rows)
            .Select(row => row.Key).Where(key => key.StartsWith("pending:", StringComparison.Ordinal)),
        .. world.Books().SelectMany(world.Payouts).Where(payout => payout.IsFrozen).Select(payout => payout.Id),
        .. world.Rows<ScheduledJob>(Table.Books, "job:").Concat(world.Rows<ScheduledJob>(Table.Accounts, "job:"))
            .Where(job => job.Job is not (SettleBook or ForgetRow or DisableEndpoint or ExpireTransfer or EndWarnings)
                || job.DueAt < world.Time.Now + world.Lead + TimeSpan.FromMinutes(job.Job is ExpireTransfer ? 1 : 60))
                    .Select(job => job.Job),
    ];

    private static void EverythingDueHasBeenSettled(World world, Workload workload)
    {
        foreach (var tenant in workload.Tenants)
        {
            foreach (var (payee, mode) in tenant.Payees.Where(payee => payee.Schedule != "manual")
                .SelectMany(payee => Enum.GetValues<Mode>().Select(mode => (payee, mode))))
            {
                var book = BookId.Of(new Realm(tenant.Account, mode), payee.Id).Partition;
                var left = world.Balance(book, LedgerAccount.Available) + world.Balance(book, LedgerAccount.Reserved);
                Assert.True(left < Math.Max(100, payee.MinimumShillings * 100L), $"{book} still holds {left} cents.");
            }
        }
    }
}
