using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Finova.Functions.Triggers;

/// <summary>A message that has failed five times is moved to its queue's poison queue by the host.</summary>
public sealed class QueueTriggers(BookingDriver booking, JobRunner jobs, StuckWork stuck)
{
    /// <summary>The host reads this setting itself. It names the ledger's storage account, not the host's.</summary>
    public const string Connection = "FinovaQueues";

    private const string Poison = QueueNames.PoisonSuffix;

    [Function(nameof(BookNotifications))]
    public Task BookNotifications(
        [QueueTrigger(QueueNames.Notifications, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        booking.BookAsync(message, new DurableOrchestrations(client));

    [Function(nameof(RunJobs))]
    public Task RunJobs(
        [QueueTrigger(QueueNames.Jobs, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        jobs.RunAsync(QueueNames.Jobs, message, new DurableOrchestrations(client));

    [Function(nameof(RunProviderJobs))]
    public Task RunProviderJobs(
        [QueueTrigger(QueueNames.ProviderJobs, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        jobs.RunAsync(QueueNames.ProviderJobs, message, new DurableOrchestrations(client));

    [Function(nameof(RunLowPriorityJobs))]
    public Task RunLowPriorityJobs(
        [QueueTrigger(QueueNames.LowPriorityJobs, Connection = Connection)] string message, [DurableClient] DurableTaskClient client) =>
        jobs.RunAsync(QueueNames.LowPriorityJobs, message, new DurableOrchestrations(client));

    [Function(nameof(ReportPoisonNotifications))]
    public Task ReportPoisonNotifications([QueueTrigger(QueueNames.Notifications + Poison, Connection = Connection)] string message) =>
        stuck.ReportPoisonAsync(QueueNames.Notifications, message);

    [Function(nameof(ReportPoisonJobs))]
    public Task ReportPoisonJobs([QueueTrigger(QueueNames.Jobs + Poison, Connection = Connection)] string message) =>
        stuck.ReportPoisonAsync(QueueNames.Jobs, message);

    [Function(nameof(ReportPoisonProviderJobs))]
    public Task ReportPoisonProviderJobs([QueueTrigger(QueueNames.ProviderJobs + Poison, Connection = Connection)] string message) =>
        stuck.ReportPoisonAsync(QueueNames.ProviderJobs, message);

    [Function(nameof(ReportPoisonLowPriorityJobs))]
    public Task ReportPoisonLowPriorityJobs([QueueTrigger(QueueNames.LowPriorityJobs + Poison, Connection = Connection)] string message) =>
        stuck.ReportPoisonAsync(QueueNames.LowPriorityJobs, message);
}
