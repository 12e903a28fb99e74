namespace Finova.Core.Foundation;

/// <summary>Answers a partition's alarms: sets its next one, and finds the jobs that are due there.</summary>
[Service]
public sealed class DueJobs(IStore store, Writer writer, Agenda agenda, IStuckJobs stuck, Clock clock)
{
    /// <summary>Any more are found when the next alarm goes off.</summary>
    private const int MaxJobs = 20_000;

    private const int RemovedAtOnce = 16;

    /// <param name="alarms">Only one can be current. Each commit that failed may have left another.</param>
    /// <param name="handOut">Gets the jobs that are free to run, a message's worth at a time.</param>
    public async Task AnswerAsync(Partition partition, IReadOnlyList<Alarm> alarms, Func<ScheduledJob[], Task> handOut)
    {
        // The reset comes first, so that a job which is stored from now on sets an alarm of its own.
        var dueBy = (await writer.WriteAsync<DateTimeOffset?>(partition, async transaction => await ResetAsync(transaction, alarms))).Value;
        if (dueBy is not null) await HandOutAsync(partition, dueBy.Value, handOut);
        foreach (var some in alarms.Chunk(RemovedAtOnce)) await Task.WhenAll(some.Select(agenda.RemoveAsync));
    }

    private async Task HandOutAsync(Partition partition, DateTimeOffset dueBy, Func<ScheduledJob[], Task> handOut)
    {
        await foreach (var rows in store.ScanAsync(partition, ScheduledJob.DueBy(dueBy)).Take(MaxJobs).Chunk(JobQueues.JobsPerMessage))
        {
            var jobs = Array.ConvertAll(rows, ScheduledJob.Read);
            await handOut([.. jobs.OfType<ScheduledJob>().Where(job => job.IsFreeAt(clock))]);
            foreach (var (row, _) in rows.Zip(jobs).Where(read => read.Second is null))
                await stuck.ReportAsync(new RowAddress(partition, row.Key), "A job cannot be read");
        }
    }

    /// <summary>Gives the time by which some job is due, or null if none is.</summary>
    private static async Task<DateTimeOffset?> ResetAsync(Transaction transaction, IReadOnlyList<Alarm> answered)
    {
        // The head is replaced even if it never knew this alarm: a writer may have set it and not yet committed. That commit
        // must now fail, and set another.
        var wasCurrent = answered.Any(alarm => alarm.Id == transaction.Head.Alarm?.Id);
        transaction.Head = transaction.Head with { Alarm = wasCurrent ? null : transaction.Head.Alarm };
        if (!wasCurrent) return null;

        var next = await FirstDueAsync(transaction, KeyRange.Prefix(ScheduledJob.Prefix));
        var isAnyDue = next <= transaction.Now;
        if (isAnyDue)
        {
            // Those that are handed out now may never be finished.
            transaction.WakeSoon();
            next = await FirstDueAsync(transaction, ScheduledJob.DueAfter(transaction.Now));
        }
        if (next > transaction.Now) transaction.Changes.Wake(next.Value);
        return isAnyDue ? transaction.Now : null;
    }

    private static async Task<DateTimeOffset?> FirstDueAsync(Transaction transaction, KeyRange jobs) =>
        await transaction.ReadCommittedAsync(jobs, 1) is [var first] ? ScheduledJob.DueAtOf(first.Key) : null;
}
