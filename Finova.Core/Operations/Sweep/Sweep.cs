using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Operations;

/// <summary>
/// Finds whatever is due or unfinished, and hands it to the queues, live work first. It is safe to run at any time, on any
/// number of instances.
/// </summary>
[Service]
public sealed class Sweep(
    Agenda agenda, DueJobs dueJobs, JobQueues jobQueues, JobRunner runner, Inbox inbox, BookingDriver booking, IQueues queues,
    Heartbeats heartbeats, Gauges gauges, ArchiveKeeper archive, Clock clock, ILogger<Sweep> log)
{
    private const int AlarmsPerShard = 2500, MaxQueuedBatches = 10_000, AtOnce = 16;

    public async Task RunAsync()
    {
        var overdue = await inbox.PendingIdsAsync(clock.Now - clock.Grace, MaxQueuedBatches);
        // If they are late only because the queue is long, sending them all again at each sweep would make it ever longer.
        var room = overdue.Count == 0 ? 0 : MaxQueuedBatches - await CountQueuedAsync();
        await EachAsync(overdue.Take(room), inbox.PromptAsync);
        await AnswerAlarmsAsync((partition, jobs) =>
            jobQueues.PromptAsync(partition, jobs.Select(job => new JobPrompt(job, TimeSpan.Zero))));
        await archive.RunAsync();
        await gauges.ReadAsync(overdue);
        await heartbeats.BeatAsync(Heartbeats.Sweep);
    }

    /// <summary>
    /// Does the work itself, for the local runner's clock, which answers once what fell due is done. Gives whether it found any.
    /// </summary>
    public async Task<bool> RunHereAsync(IOrchestrations orchestrations)
    {
        var overdue = await inbox.PendingIdsAsync(clock.Now - clock.Grace, MaxQueuedBatches);
        var booked = await EachAsync(overdue, batchId => booking.BookAsync(batchId, orchestrations));
        var answered = await AnswerAlarmsAsync((partition, jobs) =>
            Task.WhenAll(jobs.Select(job => runner.RunAsync(partition, job, orchestrations))));
        return booked + answered > 0;
    }

    private async Task<int> CountQueuedAsync()
    {
        try
        {
            return await queues.CountAsync(QueueNames.Notifications);
        }
        catch (UnavailableException error)
        {
            log.LogWarning(error, "The notifications queue does not answer, so overdue notifications wait for the next sweep.");
            return MaxQueuedBatches;
        }
    }

    private async Task<int> AnswerAlarmsAsync(Func<Partition, ScheduledJob[], Task> handOut)
    {
        var alarms = (await agenda.DueAsync(clock.Now, AlarmsPerShard)).ToLookup(alarm => alarm.Partition);
        var liveFirst = alarms.Select(ofOne => ofOne.Key).OrderBy(partition => partition.IsTestMode);
        return await EachAsync(liveFirst, partition =>
            dueJobs.AnswerAsync(partition, [.. alarms[partition]], jobs => handOut(partition, jobs)));
    }

    /// <summary>One item's failure does not stop the others. Gives how many succeeded.</summary>
    private async Task<int> EachAsync<T>(IEnumerable<T> items, Func<T, Task> work)
    {
        var throttle = new Throttle(AtOnce);
        var outcomes = await Task.WhenAll(items.Select(async item =>
        {
            try
            {
                await throttle.RunAsync(() => work(item));
                return true;
            }
            catch (Exception error)
            {
                log.LogError(error, "The sweep could not finish {Item}, and will try again.", item);
                return false;
            }
        }));
        return outcomes.Count(succeeded => succeeded);
    }
}
