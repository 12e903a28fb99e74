using System.Diagnostics;
using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>Extra memory is how far the large files raise the server's peak working set above that of a warm-up with 100 rows.</summary>
internal static class DryRun
{
    private const int Few = 5_000, Many = 50_000, Rounds = 3;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        foreach (var (format, make) in new (string, Func<int, string, byte[]>)[] { ("CSV", FeeFiles.Csv), ("xlsx", FeeFiles.Xlsx) })
        {
            var (few, many) = (make(Few, "T1"), make(Many, "T1"));
            await using var side = await Side.StartAsync(Design.Finova);
            var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: 0);
            await TimeAsync(merchant, make(100, "T1"), 100);
            var before = (await side.SettleAsync()).PeakBytes;
            await TimeAsync(merchant, many, Many);
            var extra = ((await side.SettleAsync()).PeakBytes - before) / 1e6;

            var (fewTime, manyTime) = (0.0, 0.0);
            for (var round = 0; round < Rounds; round++)
            {
                fewTime += await TimeAsync(merchant, few, Few) / Rounds;
                manyTime += await TimeAsync(merchant, many, Many) / Rounds;
            }
            yield return Figure.AtMost(
                $"Time for a dry run of {Many} {format} rows, over that for {Few}", manyTime / fewTime, 12,
                $" ({manyTime:0} ms against {fewTime:0})");
            yield return Figure.AtMost($"Extra memory for {Many} {format} rows, in MB", extra, 200);
        }
    }

    private static async Task<double> TimeAsync(Merchant merchant, byte[] file, int rows)
    {
        var started = Stopwatch.GetTimestamp();
        var read = (await merchant.CallAsync($"{BulkIssue.Path}&dry_run=true", new ByteArrayContent(file))).GetProperty("import");
        return (read.GetProperty("row_count").GetInt32(), read.GetProperty("error_count").GetInt32()) == (rows, 0)
            ? Stopwatch.GetElapsedTime(started).TotalMilliseconds
            : throw new InvalidOperationException($"The file was misread: {read.GetProperty("errors")}");
    }
}
