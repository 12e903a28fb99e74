using System.Text.Json;
using Finova.Core.Merchants;

namespace Finova.Bench.Measures;

/// <summary>Counts rather than times, because Azurite scans a whole table for any range read.</summary>
internal static class History
{
    private const int Payments = 60, Payouts = 3, Tries = 3;
    private static readonly string Entity = Merchant.Entity(0);

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        await using var side = await Side.StartAsync(Design.Finova);
        using var noSweep = side.HoldSweep();
        var (small, large) = (await CostsAsync(side, times: 1), await CostsAsync(side, times: 10));
        foreach (var ((name, before), (_, after)) in small.Zip(large))
        {
            yield return new Figure($"Requests and rows read, with ten times the history: {name}",
                $"{before.Total} and {before.RowsRead}, then {after.Total} and {after.RowsRead}", "unchanged",
                (before.Total, before.RowsRead) == (after.Total, after.RowsRead));
        }
    }

    private static async Task<List<(string Name, Usage Usage)>> CostsAsync(Side side, int times)
    {
        var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: 0);
        for (var i = 0; i < Payouts * times; i++)
        {
            await merchant.PayAsync(await merchant.IssueAsync(2));
            var payment = (await merchant.CallAsync("/v1/payments/?limit=1")).GetProperty("data")[0].GetProperty("id");
            await merchant.CallAsync("/v1/refunds/", new { payment_id = payment, amount = "500", reason = "Paid twice" });
            await SettleAsync(merchant);
        }
        // An entry of a payout that ended late would lie among the lines of the batch that is counted.
        while (await IsPayingOutAsync(merchant)) await Task.Delay(100);
        await side.SettleAsync();
        await merchant.PayAsync(await merchant.IssueAsync(Payments * times));

        var bills = new Queue<string>(await merchant.IssueAsync(Tries));
        await side.SettleAsync();
        List<(string, Usage)> costs = [];
        await CountAsync("a payment", () => merchant.PayAsync([bills.Dequeue()]));
        await CountAsync("a balance", () => merchant.CallAsync($"/v1/balances/?entity_id={Entity}"));
        var batch = "";
        await CountAsync("cutting a batch and paying it out", async () =>
            batch = (await SettleAsync(merchant)).GetProperty("settlement").GetProperty("id").GetString()!, tries: 1);
        (string, string)[] lists =
        [
            ("payments", "payments/?"), ("an entity's payments", $"payments/?entity_id={Entity}"), ("Lipa Numbers", "till-aliases/?"),
            ("webhooks", "webhooks/?"), ("failed webhooks", "webhooks/?status=failed"), ("the ledger", $"ledger/?entity_id={Entity}"),
            ("a batch's lines", $"settlements/{batch}/lines/?"), ("batches", "settlements/?limit=2"), ("refunds", "refunds/?limit=2"),
            ("unpaid Lipa Numbers, when all are paid", "till-aliases/?status=unpaid"),
        ];
        foreach (var (name, path) in lists) await CountAsync($"a page of {name}", () => merchant.CallAsync($"/v1/{path}"));
        return costs;

        // A cache that expires, or a payout's late timer, only ever adds to a count, so the least of a few is the work's own.
        async Task CountAsync(string name, Func<Task> work, int tries = Tries)
        {
            List<Usage> usages = [];
            for (var i = 0; i < tries; i++)
            {
                await work();
                usages.Add(await side.SettleAsync());
            }
            costs.Add((name, usages.MinBy(usage => usage.Total)!));
        }
    }

    private static Task<JsonElement> SettleAsync(Merchant merchant) => merchant.CallAsync("/v1/settlements/", new { entity_id = Entity });

    private static async Task<bool> IsPayingOutAsync(Merchant merchant) =>
        (await merchant.CallAsync($"/v1/balances/?entity_id={Entity}")).GetProperty("balance").GetProperty("in_transit")
            .GetString() != "0.00";
}
