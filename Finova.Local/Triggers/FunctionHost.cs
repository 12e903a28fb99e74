using System.Reflection;
using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Local.Durable;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Local.Triggers;

/// <summary>Stands in for the Functions host: runs every queue, timer, orchestration and activity trigger of an assembly.</summary>
internal sealed class FunctionHost(IServiceProvider services, TaskHub hub)
{
    /// <summary>Flex Consumption gives each of these groups instances of its own, and each queue or timer function too.</summary>
    public const string Http = "http", Durable = "durable";

    private Task _pumps = Task.CompletedTask;
    private bool _runsHub;

    public static IEnumerable<string> GroupsIn(Assembly functions) =>
    [
        Http, Durable, .. Function<QueueTriggerAttribute>.AllIn(functions).Select(function => function.Name),
        .. Function<TimerTriggerAttribute>.AllIn(functions).Select(function => function.Name),
    ];

    /// <param name="only">The groups to run. None means all.</param>
    public async Task StartAsync(Assembly functions, IReadOnlyCollection<string> only, CancellationToken stopping)
    {
        _runsHub = Runs(Durable);
        if (_runsHub) await hub.StartAsync(functions, services);
        _pumps = Task.WhenAll(
        [
            .. Function<QueueTriggerAttribute>.AllIn(functions).Where(function => Runs(function.Name))
                .Select(function => ActivatorUtilities.CreateInstance<QueuePump>(services, function).RunAsync(stopping)),
            .. Function<TimerTriggerAttribute>.AllIn(functions).Where(function => Runs(function.Name))
                .Select(function => ActivatorUtilities.CreateInstance<TimerPump>(services, function).RunAsync(stopping)),
        ]);

        bool Runs(string group) => only.Count == 0 || only.Contains(group);
    }

    /// <summary>Waits for the work in hand, once the token given to <see cref="StartAsync"/> is cancelled.</summary>
    public Task StopAsync() => Task.WhenAll(_pumps, _runsHub ? hub.StopAsync() : Task.CompletedTask);
}
