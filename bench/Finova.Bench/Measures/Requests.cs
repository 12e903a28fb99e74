using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>Each count includes what the payments add to the next sweep, and leaves out what any sweep costs.</summary>
internal static class Requests
{
    private const int Loaded = 500, OneByOne = 20;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        await using var side = await Side.StartAsync(Design.Finova);
        using var noTimer = side.HoldSweep();
        var merchant = await Merchant.OpenAsync(side, entities: 10, warmUp: 200);
        var (many, few, one) = (await merchant.IssueAsync(Loaded), new List<string[]>(), await merchant.IssueAsync(1));
        for (var i = 0; i < OneByOne; i++) few.Add(await merchant.IssueAsync(1));
        await side.SettleAsync();
        await side.SweepAsync();

        var emptySweep = await side.CountAsync(side.SweepAsync);
        var (loaded, oneByOne, isolated) = (await CountAsync([many]), await CountAsync(few), await CountAsync([one]));
        yield return Each("Storage requests for each payment, under load", loaded, Loaded, 4.4);
        yield return Each("Storage requests for each payment, one at a time", oneByOne, OneByOne, 15);
        yield return Each("Storage requests for a book's only payment in a minute", isolated, 1, 18);
        yield return new Figure("Storage requests for a sweep that finds nothing", $"{emptySweep.Total}");
        yield return Figure.AtMost(
            "Key Vault calls in all of those payments", loaded.VaultCalls + oneByOne.VaultCalls + isolated.VaultCalls, 0);

        Task<Usage> CountAsync(List<string[]> bursts) => side.CountAsync(async () =>
        {
            foreach (var bills in bursts)
            {
                await merchant.PayAsync(bills);
                await Task.Delay(Side.Quiet);
            }
            await side.SweepAsync();
        });

        Figure Each(string measure, Usage usage, double payments, double target)
        {
            Console.Error.WriteLine($"  {measure}: {usage.Describe(payments)}");
            return Figure.AtMost(measure, (usage.Total - emptySweep.Total) / payments, target, $" (and {usage.Idle / payments:0.##} idle)");
        }
    }
}
