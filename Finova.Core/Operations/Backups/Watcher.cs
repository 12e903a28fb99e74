namespace Finova.Core.Operations;

/// <summary>Whoever waits for a long job: is told how far it has come, and can stop it at any such point.</summary>
public sealed class Watcher(Action<string, long>? show = null, CancellationToken cancellation = default)
{
    public void Reached(string step, long count)
    {
        cancellation.ThrowIfCancellationRequested();
        show?.Invoke(step, count);
    }
}
