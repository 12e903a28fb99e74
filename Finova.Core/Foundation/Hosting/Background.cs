using Microsoft.Extensions.Logging;

namespace Finova.Core.Foundation;

/// <summary>
/// Work that no single caller owns. Azure gives a stopping worker five seconds beyond its last invocation, so this is only for
/// a few storage calls that callers wait on, or whose loss does no harm. It never calls anyone else's server: that is a job.
/// </summary>
[Service]
public sealed class Background(ILogger<Background> log)
{
    private readonly HashSet<Task> _running = [];

    public void Run(Func<Task> work) => _ = WatchAsync(work);

    /// <summary>Waits for the work that is running now.</summary>
    public Task DrainAsync()
    {
        lock (_running) return Task.WhenAll(_running);
    }

    private async Task WatchAsync(Func<Task> work)
    {
        var finished = new TaskCompletionSource();
        lock (_running) _running.Add(finished.Task);
        try
        {
            await work();
        }
        catch (Exception error)
        {
            log.LogWarning(error, "Background work failed.");
        }
        lock (_running) _running.Remove(finished.Task);
        finished.SetResult();
    }
}
