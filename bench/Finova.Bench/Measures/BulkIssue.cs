using System.Diagnostics;
using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>An import against API calls for the same bills, each with an external id. The calls are fewer, which favours them.</summary>
internal static class BulkIssue
{
    public static readonly string Path = $"/v1/imports/?app_id={Merchant.App}&entity_id={Merchant.Entity(0)}";

    private const int Rows = 1000, Calls = 200, WarmUp = 50, MaxPayments = 200;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100), BetweenPayments = TimeSpan.FromMilliseconds(200);

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        yield return await Figure.RatioAsync("Lipa Numbers a second in an import, over one API call at a time", 5,
            () => RateAsync(ImportAsync, Rows), () => RateAsync(CallAsync, Calls));

        await using var side = await Side.StartAsync(Design.Finova);
        var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: WarmUp);
        var numbers = new Queue<string>(await merchant.IssueAsync(MaxPayments));
        await side.SettleAsync();
        var alone = await PayAsync(merchant, numbers, until: Task.Delay(TimeSpan.FromSeconds(3)));
        var beside = await PayAsync(merchant, numbers, until: ImportAsync(merchant, Rows, "T1"));
        yield return Figure.AtMost(
            "The slowest payment to the same entity during an import, notification to webhook, in seconds", beside[^1], 5,
            $" (of {beside.Count}; p50 {beside[beside.Count / 2] * 1000:0} ms, against {alone[alone.Count / 2] * 1000:0} with no import)");
    }

    private static async Task<double> RateAsync(Func<Merchant, int, string, Task> issue, int count)
    {
        await using var side = await Side.StartAsync(Design.Finova);
        var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: 0);
        await issue(merchant, WarmUp, "T0");
        await side.SettleAsync();
        var started = Stopwatch.GetTimestamp();
        await issue(merchant, count, "T1");
        var rate = count / Stopwatch.GetElapsedTime(started).TotalSeconds;
        Console.Error.WriteLine($"  {issue.Method.Name}: {(await side.SettleAsync()).Total / (double)count:0.0} storage requests for each");
        return rate;
    }

    public static async Task ImportAsync(Merchant merchant, int count, string term)
    {
        var import = (await merchant.CallAsync(Path, new ByteArrayContent(FeeFiles.Csv(count, term)))).GetProperty("import");
        for (var waited = Stopwatch.StartNew(); import.GetProperty("status").GetString() == "processing" && waited.Elapsed < Side.Patience;)
        {
            await Task.Delay(Poll);
            import = (await merchant.CallAsync($"/v1/imports/{import.GetProperty("id")}/")).GetProperty("import");
        }
        if (import.GetProperty("issued_count").GetInt32() != count) throw new InvalidOperationException($"The import fell short: {import}");
    }

    private static async Task CallAsync(Merchant merchant, int count, string term)
    {
        for (var i = 0; i < count; i++)
        {
            await merchant.CallAsync(Side.BillsPath, new
            {
                app_id = Merchant.App,
                entity_id = Merchant.Entity(0),
                name = $"Pupil number {i}",
                memo = $"Fees {term} {i}",
                merchant_amount = $"{100_000 + i}",
                currency = "TZS",
                external_id = $"{term}-{i}",
            });
        }
    }

    /// <summary>Pays one bill after another, and gives the seconds that each took, in order of size.</summary>
    public static async Task<List<double>> PayAsync(Merchant merchant, Queue<string> numbers, Task until)
    {
        List<double> times = [];
        while (!until.IsCompleted && numbers.TryDequeue(out var number))
        {
            times.Add(1 / await merchant.PayAsync([number]));
            await Task.Delay(BetweenPayments);
        }
        await until;
        return [.. times.Order()];
    }
}
