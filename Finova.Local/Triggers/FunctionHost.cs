using System.Reflection;
using Finova.Local.Durable;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Local.Triggers;

/// <summary>Stands in for the Functions host: runs every queue, timer, orchestration and activity trigger of an assembly.</summary>
internal sealed class FunctionHost(IServiceProvider services, TaskHub hub)
{
    private Task _pumps = Task.CompletedTask;

    public async Task StartAsync(Assembly functions, CancellationToken stopping)
    {
        await hub.StartAsync(functions, services);
        _pumps = Task.WhenAll(
        [
            .. Function<QueueTriggerAttribute>.AllIn(functions)
                .Select(function => ActivatorUtilities.CreateInstance<QueuePump>(services, function).RunAsync(stopping)),
            .. Function<TimerTriggerAttribute>.AllIn(functions)
                .Select(function => ActivatorUtilities.CreateInstance<TimerPump>(services, function).RunAsync(stopping)),
        ]);
    }

    /// <summary>Waits for the work in hand, once the token given to <see cref="StartAsync"/> is cancelled.</summary>
    public Task StopAsync() => Task.WhenAll(_pumps, hub.StopAsync());
}
