using Microsoft.Extensions.Logging;

namespace Finova.Core.Foundation;

/// <summary>The message on each of the job queues.</summary>
public sealed record JobMessage(Partition Partition, IReadOnlyList<string> Keys, int Format = Write.CurrentFormat);

/// <summary>Prompts workers to run jobs that are stored. A prompt that is lost only leaves its jobs to the sweep.</summary>
[Service]
public sealed class JobQueues(IQueues queues, ILogger<JobQueues> log)
{
    public const int JobsPerMessage = 40;

    public static string QueueOf(Partition partition, Job job) =>
        partition.IsTestMode || job.Pace == JobPace.LowPriority ? QueueNames.LowPriorityJobs
        : job.Pace == JobPace.CallsProvider ? QueueNames.ProviderJobs
        : QueueNames.Jobs;

    public async Task PromptAsync(Partition partition, IEnumerable<JobPrompt> prompts)
    {
        try
        {
            await Task.WhenAll(
                from prompt in prompts
                group prompt.Job.RowKey by (Queue: QueueOf(partition, prompt.Job.Job), prompt.Wait) into together
                from keys in together.Chunk(JobsPerMessage)
                select queues.SendAsync(together.Key.Queue, Stored.Json(new JobMessage(partition, keys)), together.Key.Wait));
        }
        catch (UnavailableException error)
        {
            log.LogWarning(error, "Jobs of {Partition} could not be queued, and are left to the sweep.", partition);
        }
    }
}
