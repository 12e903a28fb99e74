using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Finova.Functions.Triggers;

/// <summary>A timer means "do everything that is due", from stored due dates, so a missed run is made up by the next.</summary>
public sealed class TimerTriggers(Sweep sweep)
{
    [Function(nameof(DriveDueWork))]
    public Task DriveDueWork([TimerTrigger("*/30 * * * * *")] TimerInfo timer, [DurableClient] DurableTaskClient client) =>
        sweep.RunAsync(new DurableOrchestrations(client));
}
