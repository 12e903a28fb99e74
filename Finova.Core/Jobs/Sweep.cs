using Microsoft.Extensions.Logging;

namespace Finova.Core.Jobs;

/// <summary>Drives on whatever is due or unfinished. It is safe to run at any time, on any number of instances.</summary>
public sealed class Sweep(
    IStore store, Agenda agenda, Writer writer, JobRunner runner, Inbox inbox, Booking booking, ExceptionQueue exceptions,
    Heartbeats heartbeats, Gauges gauges, Clock clock, ILogger<Sweep> log)
{
    private const int AlarmsPerShard = 250, AtOnce = 8, JobsPerPage = 40, PagesPerAlarm = 25, TriesBeforeStaff = 8;

    /// <summary>Gives whether it found anything to do. Each run is bounded, so there may be more.</summary>
    public async Task<bool> RunAsync(IOrchestrations orchestrations)
    {
        var stale = await inbox.PendingAsync(clock.Now - clock.Grace);
        var alarms = await agenda.DueAsync(clock.Now, AlarmsPerShard);
        var progress = await EachAsync(stale, batch => booking.BookAsync(batch, orchestrations));
        progress += await EachAsync(alarms, alarm => AnswerAsync(alarm, orchestrations));
        await gauges.ReadAsync(stale);
        await heartbeats.BeatAsync(Heartbeats.Sweep);
        return progress > 0;
    }

    /// <summary>One item's failure does not stop the others. Gives how many succeeded.</summary>
    private async Task<int> EachAsync<T>(List<T> items, Func<T, Task> work)
    {
        var (next, succeeded) = (-1, 0);
        await Task.WhenAll(Enumerable.Range(0, AtOnce).Select(async _ =>
        {
            while (Interlocked.Increment(ref next) is var mine && mine < items.Count)
            {
                try
                {
                    await work(items[mine]);
                    Interlocked.Increment(ref succeeded);
                }
                catch (Exception error)
                {
                    log.LogError(error, "The sweep could not finish one {Item}, and will try again.", typeof(T).Name);
                }
            }
        }));
        return succeeded;
    }

    private async Task AnswerAsync(Alarm alarm, IOrchestrations orchestrations)
    {
        for (var page = 0; page < PagesPerAlarm; page++)
        {
            var rows = await store.ReadRangeAsync(alarm.Partition, ScheduledJob.DueBy(clock.Now), JobsPerPage);
            if (rows.Count == 0) break;
            var jobs = rows.ConvertAll(row => row.As<ScheduledJob>());
            await Task.WhenAll(jobs.Select(job => TryAsync(alarm.Partition, job, orchestrations)));
            // Whatever is still there failed or is still running. Moving it back keeps it from blocking the jobs behind it.
            await Task.WhenAll(jobs.Select(job => writer.ChangeAsync(
                alarm.Partition, transaction =>
                    transaction.PostponeAsync(job, clock.Grace * Math.Min(job.Tries + 1, 10), job.Tries + 1), job.RowKey)));
            if (rows.Count < JobsPerPage) break;
        }
        await writer.ChangeAsync(alarm.Partition, transaction => ResetAsync(transaction, alarm));
        await agenda.RemoveAsync(alarm);
    }

    private async Task TryAsync(Partition partition, ScheduledJob job, IOrchestrations orchestrations)
    {
        try
        {
            await runner.RunAsync(partition, job, orchestrations);
        }
        catch (Exception error)
        {
            log.LogError(error, "{Job} failed in {Partition}.", job.Job, partition);
            if (job.Tries >= TriesBeforeStaff)
                await exceptions.ReportAsync(Mode.Live, CaseReason.StuckJob, $"{job.Job} keeps failing in {partition}.");
        }
    }

    private static async Task ResetAsync(Transaction transaction, Alarm answered)
    {
        // The head is replaced even if it never knew this alarm: a writer may have set it and not yet committed. That commit
        // must now fail, and set another.
        var wasCurrent = transaction.Head.Alarm?.Id == answered.Id;
        transaction.Head = transaction.Head with { Alarm = wasCurrent ? null : transaction.Head.Alarm };
        if (wasCurrent && await transaction.ReadCommittedAsync(KeyRange.Prefix(ScheduledJob.Prefix), 1) is [var first])
            transaction.Changes.Wake(first.As<ScheduledJob>().DueAt);
    }
}
