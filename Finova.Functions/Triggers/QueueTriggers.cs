using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Finova.Functions.Triggers;

public sealed class QueueTriggers(Booking booking, JobRunner jobs, ExceptionQueue exceptions)
{
    /// <summary>The host reads this setting itself. It names the ledger's storage account, not the host's.</summary>
    public const string Connection = "FinovaQueues";

    [Function(nameof(BookNotifications))]
    public Task BookNotifications(
        [QueueTrigger(QueueNames.Notifications, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        booking.BookAsync(message, new DurableOrchestrations(client));

    [Function(nameof(RunJobs))]
    public Task RunJobs(
        [QueueTrigger(QueueNames.Jobs, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        jobs.RunAsync(message, new DurableOrchestrations(client));

    [Function(nameof(ReportPoisonNotifications))]
    public Task ReportPoisonNotifications(
        [QueueTrigger(QueueNames.Notifications + QueueNames.PoisonSuffix, Connection = Connection)] string message) =>
        exceptions.ReportPoisonAsync(QueueNames.Notifications, message);

    [Function(nameof(ReportPoisonJobs))]
    public Task ReportPoisonJobs([QueueTrigger(QueueNames.Jobs + QueueNames.PoisonSuffix, Connection = Connection)] string message) =>
        exceptions.ReportPoisonAsync(QueueNames.Jobs, message);
}
