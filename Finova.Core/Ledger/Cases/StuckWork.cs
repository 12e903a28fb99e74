using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Closes a case once the rows of the work that it reports are all gone.</summary>
[StoredAs("watch_stuck_work")]
public sealed record WatchStuckWork(ObjectId CaseId, IReadOnlyList<RowAddress> Rows) : Job;

/// <summary>
/// Tells staff of jobs and queue messages that keep failing. The work is still in the tables and the sweep goes on handing it
/// out, so it often gets done after all, as when an outage ends. Its case then closes by itself.
/// </summary>
[Service]
public sealed class StuckWork(IStore store, CaseQueue cases, Clock clock) : IStuckJobs, IJobHandler<WatchStuckWork>
{
    public Task ReportAsync(RowAddress job, string problem) =>
        ReportAsync(CaseReason.StuckJob, $"{problem}: row {job.Key} of {job.Partition}.", [job]);

    public Task ReportPoisonAsync(string queue, string message)
    {
        Telemetry.PoisonMessages.Add(1);
        var detail = $"A message on {queue} kept failing: {message.AtMost(1000)}";
        return WorkOf(queue, message) is { } rows
            ? ReportAsync(CaseReason.PoisonMessage, detail, rows)
            : cases.ReportAsync(Mode.Live, CaseReason.PoisonMessage, detail);
    }

    public async Task RunAsync(WatchStuckWork job, JobRun run)
    {
        var isStuck = await AnyExistsAsync(job.Rows);
        await run.FinishAsync(async transaction =>
        {
            if (await transaction.ReadAsync<ExceptionCase>(job.CaseId.RowKey) is not { Resolution: null } open) return;
            if (isStuck) run.Repeat(transaction, clock.Grace);
            else CaseQueue.Close(transaction, Mode.Live, open, new Resolution("Finova", transaction.Now, "The work has been done."));
        }, job.CaseId.RowKey);
    }

    /// <summary>The rows that a message stands for, or null if it cannot be read.</summary>
    private static RowAddress[]? WorkOf(string queue, string message)
    {
        try
        {
            if (queue == QueueNames.Notifications)
            {
                return Stored.Parse<InboxMessage>(message) is { Format: <= Write.CurrentFormat, BatchId.Value.Length: Stamp.Length } inbox
                    ? [Inbox.PendingAddress(inbox.BatchId)]
                    : null;
            }
            return Stored.Parse<JobMessage>(message) is { Format: <= Write.CurrentFormat, Partition.Key: not null, Keys: not null } jobs
                ? [.. jobs.Keys.Select(key => new RowAddress(jobs.Partition, key))]
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private async Task ReportAsync(CaseReason reason, string detail, RowAddress[] rows)
    {
        if (!await AnyExistsAsync(rows)) return;
        await cases.ReportAsync(Mode.Live, reason, detail, onOpening: (transaction, opened) =>
            transaction.Schedule(new WatchStuckWork(opened.Id, rows), transaction.Now + clock.Grace));
    }

    private async Task<bool> AnyExistsAsync(IEnumerable<RowAddress> rows) =>
        (await Task.WhenAll(rows.Select(row => store.ReadAsync(row.Partition, row.Key)))).Any(row => row is not null);
}
