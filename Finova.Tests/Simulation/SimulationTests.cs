using System.Collections.Concurrent;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Xunit.Abstractions;

namespace Finova.Tests.Simulation;

public class SimulationTests(ITestOutputHelper output)
{
    [Fact]
    public void The_invariants_hold_under_faults()
    {
        var range = Seeds.Range(200);
        var (failures, seen) = (new ConcurrentDictionary<int, Exception>(), new ConcurrentDictionary<string, int>());
        Parallel.For(range.First, range.Last + 1, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, (seed, loop) =>
        {
            try
            {
                foreach (var what in WhatHappenedIn(Scenario.Run(seed))) seen.AddOrUpdate(what, 1, (_, count) => count + 1);
            }
            catch (Exception error)
            {
                failures[seed] = error;
                if (failures.Count >= 5) loop.Stop();
            }
        });

        output.WriteLine(string.Join('\n', seen.OrderBy(pair => pair.Key).Select(pair => $"{pair.Key}: {pair.Value}")));
        if (failures.OrderBy(failure => failure.Key).ToList() is [var (first, cause), ..] all)
            Assert.Fail($"Seeds {string.Join(", ", all.Select(failure => failure.Key))} failed. Replay with FINOVA_SEEDS={first}.\n{cause}");
        // A workload that stopped reaching the hard states would pass for the wrong reason.
        string[] hard = ["death", "webhook Failed", "webhook Skipped", "payout Reversed", "payout Canceled", "payout resent",
            "payout with a new reference", "dispute held",
            "request Succeeded", "request Mispaid", "request Failed", "request Canceled"];
        if (range.Last - range.First >= 100) Assert.Empty(hard.Except(seen.Keys));
    }

    /// <summary>
    /// With this seed, the commit that records a send waits for over 20 seconds, and the entity goes to review meanwhile.
    /// </summary>
    [Fact]
    public void A_payout_is_not_sent_on_an_approval_that_ended_while_its_commit_waited() => Assert.Empty(Scenario.Run(288).Log.Bugs);

    [Fact]
    public void A_seed_replays_exactly()
    {
        var digests = Enumerable.Range(1, 5).Select(seed => Scenario.Run(seed).Time.Digest).ToList();
        Assert.Equal(digests, Enumerable.Range(1, 5).Select(seed => Scenario.Run(seed).Time.Digest));
        Assert.Distinct(digests);
    }

    private static IEnumerable<string> WhatHappenedIn(World world)
    {
        var payouts = world.Books().SelectMany(world.Payouts).ToList();
        return
        [
            "run", .. Enumerable.Repeat("death", world.Deaths - 3),
            .. world.Rows<Webhook>(Table.Books, "webhook:").Select(webhook => $"webhook {webhook.Status}"),
            .. world.Rows<PaymentRequest>(Table.Books, "preq:").Select(request => $"request {request.Status}"),
            .. world.Rows<Entry>(Table.Books, Entry.Prefix).Where(entry => entry.Kind == EntryKind.DisputeHold).Select(_ => "dispute held"),
            .. payouts.Select(payout => $"payout {payout.Status}"),
            .. payouts.Where(payout => payout.Attempts.Any(attempt => attempt.Sends > 1)).Select(_ => "payout resent"),
            .. payouts.Where(payout => payout.Attempts.Count > 1).Select(_ => "payout with a new reference"),
        ];
    }
}
