using Microsoft.Extensions.Logging;

namespace Finova.Core.Foundation;

/// <summary>Tells staff of work that cannot be done. The report must end by itself once the row is gone.</summary>
[Seam]
public interface IStuckJobs
{
    Task ReportAsync(RowAddress job, string problem);
}

/// <summary>
/// Hands each job to its handler, and waits for it. A job that fails rests, is tried again, and in the end goes to staff.
/// </summary>
[Service]
public sealed class JobRunner(IStore store, Writer writer, IStuckJobs stuck, Clock clock, IServiceProvider services, ILogger<JobRunner> log)
{
    private const int TriesBeforeStaff = 8;

    /// <summary>A backlog can hand one instance thousands of jobs. Begun all at once, they would time each other out.</summary>
    private readonly Dictionary<string, Throttle> _atOnce = new()
    {
        [QueueNames.Jobs] = new(256),
        [QueueNames.ProviderJobs] = new(64),
        [QueueNames.LowPriorityJobs] = new(256),
    };

    /// <summary>Handles a message from one of the job queues.</summary>
    public async Task RunAsync(string queue, string messageText, IOrchestrations orchestrations)
    {
        var message = Stored.Parse<JobMessage>(messageText);
        Stored.IfKnown(message, message.Format, "A job message");
        await Task.WhenAll(message.Keys.Select(key => _atOnce[queue].RunAsync(async () =>
        {
            // The sweep reports a row that cannot be read.
            if (ScheduledJob.Read(await store.ReadAsync(message.Partition, key)) is { } job && job.IsFreeAt(clock))
                await RunAsync(message.Partition, job, orchestrations);
        })));
    }

    /// <summary>It throws only if a failure could not be recorded either.</summary>
    /// <param name="isTaken">See <see cref="Transaction.TakeBriefJobs"/>.</param>
    public async Task RunAsync(Partition partition, ScheduledJob job, IOrchestrations orchestrations, bool isTaken = false)
    {
        var run = new JobRun(writer, clock, partition, job, orchestrations, isTaken);
        try
        {
            await JobKinds.RunAsync(services, job.Job, run);
            if (!run.IsOver) throw new InvalidOperationException($"The handler of {job.Job} did not finish it.");
        }
        catch (Exception error)
        {
            log.Log(error is UnavailableException ? LogLevel.Warning : LogLevel.Error, error, "{Job} failed in {Partition}.", job,
                partition);
            if (await run.FailAsync() >= TriesBeforeStaff)
                await stuck.ReportAsync(new RowAddress(partition, job.RowKey), $"{job.Job} keeps failing");
        }
    }
}
