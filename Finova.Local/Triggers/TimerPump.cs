using Finova.Core.Foundation;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;
using NCrontab;

namespace Finova.Local.Triggers;

/// <summary>Calls one timer trigger on its schedule. As on Azure, runs never overlap, even between instances.</summary>
internal sealed class TimerPump(
    Function<TimerTriggerAttribute> function, DataFolder folder, Clock clock, IServiceProvider services, ILogger<TimerPump> log)
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromSeconds(1);

    private readonly CrontabSchedule _schedule = CrontabSchedule.Parse(function.Trigger.Schedule, new() { IncludingSeconds = true });

    public static string LockOf(string function) => $"timer-{function}";

    /// <summary>Ends after <paramref name="stopping"/>, when the run in hand is done.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            await clock.DelayAsync(NextWait(), stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stopping.IsCancellationRequested)
                return;

            try
            {
                using var turn = folder.TryLock(LockOf(function.Name));
                if (turn is not null)
                    await function.InvokeAsync(services, new TimerInfo());
            }
            catch (Exception failure)
            {
                log.FunctionFailed(function.Name, failure);
            }
        }
    }

    /// <summary>A timer that fires at least once a minute is a poll, so <c>--speed</c> applies to it.</summary>
    private TimeSpan NextWait()
    {
        var now = clock.RealNow.UtcDateTime;
        var next = _schedule.GetNextOccurrence(now);
        var period = _schedule.GetNextOccurrence(next) - next;
        var wait = period <= TimeSpan.FromMinutes(1) ? clock.Scaled(period) : next - now;
        return wait > ShortestWait ? wait : ShortestWait;
    }
}
