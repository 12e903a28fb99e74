namespace Finova.Core.Jobs;

/// <summary>Hands each job to its handler. A handler finishes or postpones its job in a write of its own.</summary>
public sealed class JobRunner(IStore store, Writer writer, Deliveries deliveries)
{
    /// <summary>Handles a message from the jobs queue.</summary>
    public async Task RunAsync(string messageText, IOrchestrations orchestrations)
    {
        var message = Stored.Parse<JobMessage>(messageText);
        if (message.Format > Write.CurrentFormat) throw new NewerFormatException("A job message", message.Format);
        await Task.WhenAll(message.Keys.Select(async key =>
        {
            if (await store.ReadAsync<ScheduledJob>(message.Partition, key) is { } job) await RunAsync(message.Partition, job, orchestrations);
        }));
    }

    public Task RunAsync(Partition partition, ScheduledJob scheduled, IOrchestrations orchestrations) => scheduled.Job switch
    {
        DeliverWebhook job => deliveries.RunJobAsync(new WebhookRound(partition, job.WebhookId, job.Round), scheduled, orchestrations),
        ForgetRow job => writer.ChangeAsync(partition, async transaction =>
        {
            await transaction.RemoveAsync(job.Key);
            await transaction.FinishAsync(scheduled);
        }),
        _ => throw new InvalidOperationException($"{scheduled.Job.GetType().Name} has no handler."),
    };
}
