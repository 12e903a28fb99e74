using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;

namespace Finova.Tests.Simulation;

/// <summary>The Functions host: queues, timers and orchestrations, each step on any instance, and repeated, reordered or lost.</summary>
public sealed class Host(World world)
{
    private const int MaxTries = 5;
    private const double SweepSeconds = 10;
    private readonly HashSet<string> _orchestrations = [];

    /// <summary>While it is down, queue messages are lost.</summary>
    public bool IsDown { get; set; }

    public void StartSweeping() => world.Time.After(SweepSeconds, () =>
    {
        Invoke(on => on.Get<Sweep>().RunAsync(), failed: () => { });
        StartSweeping();
    });

    public bool Enqueue(string queue, string text, TimeSpan delay = default)
    {
        world.Log.Record(text);
        world.Time.After(delay, () => AtLeastOnce(() =>
        {
            if (!IsDown) Deliver(queue, text, tries: 1);
        }));
        return true;
    }

    public bool Orchestrate(string input, Func<Instance, Task<TimeSpan?>> step)
    {
        world.Log.Record(input);
        if (_orchestrations.Add(input)) AtLeastOnce(() => Step(step, tries: 1));
        return true;
    }

    /// <summary>Or not at all: Durable has been known to leave a start pending for good, and the design must not need it.</summary>
    private void AtLeastOnce(Action deliver)
    {
        var copies = world.Chance.Of(world.Faults.Messages) ? world.Chance.Pick(0, 2, 3) : 1;
        for (var copy = 0; copy < copies; copy++)
        {
            var isLate = world.Chance.Of(world.Faults.IsSlow ? 0.3 : world.Faults.Messages);
            world.Time.After(world.Chance.Between(0, isLate ? 30 : 0.05), deliver);
        }
    }

    private void Deliver(string queue, string text, int tries) => Invoke(
        on => queue == QueueNames.Notifications
            ? on.Get<BookingDriver>().BookAsync(text, on.Orchestrations)
            : on.Get<JobRunner>().RunAsync(queue, text, on.Orchestrations),
        failed: () =>
        {
            Retry(tries, () => Deliver(queue, text, tries + 1));
            if (tries == MaxTries) Poison(queue, text);
        });

    private void Poison(string queue, string text) =>
        Invoke(on => on.Get<StuckWork>().ReportPoisonAsync(queue, text), failed: () => world.Time.After(10, () => Poison(queue, text)));

    private void Invoke(Func<Instance, Task> function, Action failed) => world.Start(
        async on =>
        {
            await function(on);
            return true;
        },
        _ => { },
        failed);

    private void Step(Func<Instance, Task<TimeSpan?>> step, int tries) => world.Start(
        step,
        wait =>
        {
            if (wait is { } pause) world.Time.After(pause, () => Step(step, tries: 1));
        },
        () => Retry(tries, () => Step(step, tries + 1)));

    private void Retry(int tries, Action again)
    {
        if (tries < MaxTries) world.Time.After(world.Chance.Pick(5, 10, 60), again);
    }
}
