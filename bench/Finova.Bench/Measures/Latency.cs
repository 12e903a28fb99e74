using System.Diagnostics;

namespace Finova.Bench.Measures;

/// <summary>Sends on a fixed schedule, and times each payment from when it was due, so that a stall cannot hide itself.</summary>
internal static class Latency
{
    private const int Payments = 500;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        var rate = await Throughput.RateAsync(Design.Finova, entities: 10) / 2;
        await using var side = await Side.StartAsync(Design.Finova);
        var merchant = await Merchant.OpenAsync(side, entities: 10, warmUp: 200);
        var numbers = await merchant.IssueAsync(Payments);
        await side.SettleAsync();

        var started = Stopwatch.GetTimestamp();
        var times = await Task.WhenAll(numbers.Select(async (number, i) =>
        {
            var due = TimeSpan.FromSeconds(i / rate);
            await Task.Delay(due);
            return (Stopwatch.GetElapsedTime(started, await await merchant.NotifyAsync(number)) - due).TotalMilliseconds;
        })).WaitAsync(Side.Patience);
        Array.Sort(times);
        yield return new Figure("Notification to webhook, at half the peak rate",
            $"p50 {times[Payments / 2]:0} ms, p99 {times[Payments * 99 / 100]:0} ms, at {rate:0} a second");
    }
}
