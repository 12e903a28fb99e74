using System.Diagnostics;
using Finova.Local.Emulator;

namespace Finova.Bench.Measures;

internal static class Archiving
{
    private const int Payments = 1000, Few = 300;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        Dictionary<bool, int> requests = new() { [true] = 0, [false] = 0 };
        yield return await Figure.RatioAsync("Payments a second with an archive, over those without", 0.8, () => RateAsync(true), () =>
            RateAsync(false));
        yield return Figure.AtMost("More storage requests for each payment, under load",
            (requests[true] - requests[false]) / (2.0 * Payments), 1);

        async Task<double> RateAsync(bool hasArchive)
        {
            await using var side = await Side.StartAsync(Design.Finova, hasArchive: hasArchive);
            var merchant = await Merchant.OpenAsync(side, entities: 10, warmUp: 200);
            var (numbers, rate) = (await merchant.IssueAsync(Payments), 0.0);
            requests[hasArchive] += (await side.CountAsync(async () => rate = await merchant.PayAsync(numbers))).Total;
            return rate;
        }
    }

    public static async IAsyncEnumerable<Figure> MeasureRestoreAsync()
    {
        var (small, large) = (await RestoreAsync(Few), await RestoreAsync(10 * Few));
        yield return Figure.AtMost(
            $"Time to restore {10 * Few} paid bills, over that for {Few}", large.Seconds / small.Seconds, 10,
            $" ({large.Seconds:0} s against {small.Seconds:0})");
        yield return Figure.AtMost("Peak memory for the same", large.Megabytes / small.Megabytes, 10,
            $" ({large.Megabytes:0} MB against {small.Megabytes:0})");
    }

    /// <summary>By the real tool, and from the log alone, which is the slowest way.</summary>
    private static async Task<(double Seconds, double Megabytes)> RestoreAsync(int payments)
    {
        await using var side = await Side.StartAsync(Design.Finova, hasArchive: true);
        await Merchant.OpenAsync(side, entities: 10, warmUp: payments);
        await side.SettleAsync();
        await side.StopServersAsync();
        await using var empty = await Azurite.StartAsync(dataFolder: null);

        string[] arguments = [typeof(Azurite).Assembly.Location, "restore", "--storage", empty.ConnectionString, "--from-storage",
            side.Archive!.ConnectionString];
        var (watch, peak) = (Stopwatch.StartNew(), 0L);
        using var tool = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var output = tool.StandardOutput.ReadToEndAsync();
        while (await Task.WhenAny(output, Task.Delay(100)) != output)
        {
            tool.Refresh();
            if (!tool.HasExited) peak = Math.Max(peak, tool.PeakWorkingSet64);
        }
        await tool.WaitForExitAsync();
        return tool.ExitCode == 0 ? (watch.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException($"The restore failed: {await output}");
    }
}
