namespace Finova.Core.Foundation;

/// <summary>
/// Group commit. An item that finds its key idle goes at once. Items that arrive during a call wait, and go together
/// in the next, so a batch is as large as the load makes it and nobody waits on a timer.
/// </summary>
/// <param name="send">Makes one call for a batch. Its result, or its exception, goes to every item in it.</param>
/// <param name="weigh">An item's share of <paramref name="maxWeight"/>. Without it, each weighs one.</param>
public sealed class Batcher<TKey, TItem, TResult>(
    Func<TKey, IReadOnlyList<TItem>, Task<TResult>> send, int maxWeight, Func<TItem, int>? weigh = null) where TKey : notnull
{
    private const int MaxWaitingBatches = 200;
    private readonly Dictionary<TKey, List<Batch>> _waiting = [];

    public async Task<TResult> AddAsync(TKey key, TItem item)
    {
        var weight = weigh?.Invoke(item) ?? 1;
        Batch batch;
        bool wasIdle;
        lock (_waiting)
        {
            wasIdle = _waiting.TryAdd(key, []);
            var batches = _waiting[key];
            if (batches.Count >= MaxWaitingBatches) throw new UnavailableException("Too many calls are waiting for storage.");
            if (batches.Count == 0 || batches[^1].Weight + weight > maxWeight) batches.Add(new Batch());
            batch = batches[^1];
            batch.Items.Add(item);
            batch.Weight += weight;
        }
        if (wasIdle) _ = PumpAsync(key);
        return await batch.Sent.Task;
    }

    private async Task PumpAsync(TKey key)
    {
        // Lets the caller add the rest of what it has in hand before the first call goes.
        await Task.Yield();
        while (Take(key) is { } batch)
        {
            try
            {
                batch.Sent.SetResult(await send(key, batch.Items));
            }
            catch (Exception error)
            {
                batch.Sent.SetException(error);
                if (error is UnavailableException) Shed(key, error);
            }
        }
    }

    /// <summary>In an outage only the next batch gets its try, or the last caller would wait out every time-out ahead of it.</summary>
    private void Shed(TKey key, Exception error)
    {
        lock (_waiting)
        {
            if (_waiting[key] is not [var next, _, ..] batches) return;
            foreach (var batch in batches.Skip(1)) batch.Sent.SetException(error);
            _waiting[key] = [next];
        }
    }

    private Batch? Take(TKey key)
    {
        lock (_waiting)
        {
            if (_waiting[key] is [var next, ..] batches)
            {
                batches.RemoveAt(0);
                return next;
            }
            _waiting.Remove(key);
            return null;
        }
    }

    private sealed class Batch
    {
        public List<TItem> Items { get; } = [];
        public int Weight { get; set; }
        public TaskCompletionSource<TResult> Sent { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
