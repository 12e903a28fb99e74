using Finova.Core.Foundation;
using Finova.Core.Operations;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Finova.Functions.Triggers;

/// <summary>A timer means "do everything that is due", from stored due dates, so a missed run is made up by the next.</summary>
public sealed class TimerTriggers(
    Sweep sweep, SupportIndex support, IdempotentRequests idempotency, AuditLog audit, Heartbeats heartbeats, Readings readings,
    Clock clock)
{
    private static readonly TimeSpan HistoryKept = TimeSpan.FromDays(7);

    [Function(nameof(DriveDueWork))]
    public Task DriveDueWork([TimerTrigger("*/30 * * * * *")] TimerInfo timer) => readings.SendAfterAsync(async () =>
    {
        await sweep.RunAsync();
        await support.FollowAsync();
    });

    /// <summary>Schedules are in UTC, the only zone that Flex Consumption has. This is 02:30 in East Africa.</summary>
    [Function(nameof(Purge))]
    public Task Purge([TimerTrigger("0 30 23 * * *")] TimerInfo timer, [DurableClient] DurableTaskClient client) =>
        readings.SendAfterAsync(() => PurgeAsync(client));

    private async Task PurgeAsync(DurableTaskClient client)
    {
        await idempotency.PurgeAsync();
        await audit.PurgeAsync();
        OrchestrationRuntimeStatus[] ended =
            [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated];
        await client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, clock.RealNow - HistoryKept, ended));
        await heartbeats.BeatAsync(Heartbeats.Purge);
    }
}
