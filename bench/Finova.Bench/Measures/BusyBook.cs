using System.Diagnostics;
using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>One school in a rush, on four runners against one. Storage is 15 ms away, and the school issues bills meanwhile.</summary>
internal static class BusyBook
{
    private const int Payments = 600, ApiCalls = 40;
    private static readonly TimeSpan StorageDelay = TimeSpan.FromMilliseconds(15), BetweenApiCalls = TimeSpan.FromMilliseconds(100);

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        Run[] runs = [await RunAsync(4), await RunAsync(1), await RunAsync(1), await RunAsync(4)];
        var (four, one) = (runs[0].Plus(runs[3]), runs[1].Plus(runs[2]));
        yield return Figure.AtMost("Per cent of a busy book's commits that conflict, on four runners",
            100.0 * four.Usage.BookConflicts / four.Usage.BookCommits, 10, $" ({four.Usage.BookConflicts} of {four.Usage.BookCommits})");
        yield return Figure.AtMost("Table requests on four runners, over one runner's",
            (double)four.Usage.TableRequests / one.Usage.TableRequests, 1.25,
            $" ({four.Usage.TableRequests} against {one.Usage.TableRequests})");
        yield return Figure.AtMost("The slowest API call on four runners, over one runner's",
            four.SlowestCall / one.SlowestCall, 3, $" ({four.SlowestCall.TotalSeconds:0.0} s against {one.SlowestCall.TotalSeconds:0.0})");
        yield return new Figure("Payments a second on four runners, over one runner's", $"{one.Seconds / four.Seconds:0.##}");
    }

    private static async Task<Run> RunAsync(int runners)
    {
        await using var side = await Side.StartAsync(Design.Finova, runners, StorageDelay);
        using var noTimer = side.HoldSweep();
        var merchant = await Merchant.OpenAsync(side, entities: 1, warmUp: 200);
        var numbers = await merchant.IssueAsync(Payments);
        await side.SettleAsync();

        var paying = merchant.PayAsync(numbers);
        var calls = await Task.WhenAll(Enumerable.Range(0, ApiCalls).Select(async call =>
        {
            await Task.Delay(BetweenApiCalls * call);
            var started = Stopwatch.GetTimestamp();
            await merchant.IssueAsync(1);
            return Stopwatch.GetElapsedTime(started);
        }));
        var run = new Run(Payments / await paying, await side.SettleAsync(), calls.Max());
        Console.Error.WriteLine($"  {runners} runners, {run.Seconds:0.0} s: {run.Usage.Describe(Payments)}");
        return run;
    }

    private sealed record Run(double Seconds, Usage Usage, TimeSpan SlowestCall)
    {
        public Run Plus(Run other) =>
            new(Seconds + other.Seconds, Usage.Plus(other.Usage), SlowestCall > other.SlowestCall ? SlowestCall : other.SlowestCall);
    }
}
