using System.Diagnostics;
using Finova.Core.Operations;

namespace Finova.Local.Commands;

/// <summary>Progress on standard error: one line for each step. A terminal sees its count rise, and a log gets it now and then.</summary>
internal sealed class ProgressLine : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(Console.IsErrorRedirected ? 5 : 0.1);
    private readonly Stopwatch _sinceShown = Stopwatch.StartNew();
    private (string Step, long Count)? _latest;

    public static async Task<T> WatchAsync<T>(Func<Watcher, Task<T>> job, CancellationToken cancellation)
    {
        using var line = new ProgressLine();
        return await job(new Watcher(line.Show, cancellation));
    }

    public void Dispose() => Print("\n");

    private void Show(string step, long count)
    {
        if (step != _latest?.Step)
            Print("\n");
        _latest = (step, count);
        if (_sinceShown.Elapsed >= Interval)
            Print(Console.IsErrorRedirected ? "\n" : "\r");
    }

    private void Print(string ending)
    {
        if (_latest is var (step, count))
            Console.Error.Write($"{step}: {count:N0}{ending}");
        _sinceShown.Restart();
    }
}
