using System.Diagnostics.CodeAnalysis;

namespace Finova.Core.Foundation;

/// <summary>Lets only so many pieces of work run at once. The rest wait in the order they came.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore that is only awaited holds no handle.")]
public sealed class Throttle(int atOnce)
{
    private readonly SemaphoreSlim _places = new(atOnce);

    public async Task<T> RunAsync<T>(Func<Task<T>> work)
    {
        await _places.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            _places.Release();
        }
    }

    public Task RunAsync(Func<Task> work) => RunAsync(async () =>
    {
        await work();
        return default(Done);
    });
}

/// <summary>A <see cref="Throttle"/> for each key that is in use.</summary>
public sealed class Throttles<TKey>(int atOnce) where TKey : notnull
{
    private readonly Dictionary<TKey, (Throttle Throttle, int Users)> _inUse = [];

    public async Task<T> RunAsync<T>(TKey key, Func<Task<T>> work)
    {
        var throttle = Count(key, +1);
        try
        {
            return await throttle.RunAsync(work);
        }
        finally
        {
            Count(key, -1);
        }
    }

    private Throttle Count(TKey key, int change)
    {
        lock (_inUse)
        {
            var (throttle, users) = _inUse.TryGetValue(key, out var known) ? known : (new Throttle(atOnce), 0);
            if (users + change == 0) _inUse.Remove(key);
            else _inUse[key] = (throttle, users + change);
            return throttle;
        }
    }
}
