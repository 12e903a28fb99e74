namespace Finova.Tests.Simulation;

/// <summary>Virtual time on one thread. Events run in order of time, and in the order they were added within one instant.</summary>
public sealed class Timeline
{
    private readonly PriorityQueue<Action, (DateTimeOffset, long)> _events = new();
    private readonly int _thread = Environment.CurrentManagedThreadId;
    private long _added;
    private bool _wasEscaped;

    public DateTimeOffset Now { get; private set; } = new(2027, 1, 11, 6, 0, 0, TimeSpan.Zero);

    /// <summary>Sums up when every event ran. Two runs with one digest took the same course.</summary>
    public long Digest { get; private set; }

    public void After(TimeSpan delay, Action action)
    {
        if (Environment.CurrentManagedThreadId != _thread) _wasEscaped = true;
        else _events.Enqueue(action, (Now + delay, _added++));
    }

    public void After(double seconds, Action action) => After(TimeSpan.FromSeconds(seconds), action);

    /// <summary>Gives whether the condition came true in time.</summary>
    public bool RunUntil(Func<bool> condition, double atMostSeconds)
    {
        var (end, outer) = (Now.AddSeconds(atMostSeconds), SynchronizationContext.Current);
        try
        {
            while (!condition())
            {
                Assert.False(_wasEscaped, "Some work left the simulation's thread, so the run would not replay.");
                if (!_events.TryPeek(out var action, out var next) || next.Item1 > end)
                {
                    Now = end;
                    return false;
                }
                _events.Dequeue();
                Now = next.Item1;
                Digest = unchecked((Digest * 31) + Now.UtcTicks + next.Item2);
                SynchronizationContext.SetSynchronizationContext(null);
                action();
            }
            return true;
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    public void Run(double seconds) => RunUntil(() => false, seconds);
}
