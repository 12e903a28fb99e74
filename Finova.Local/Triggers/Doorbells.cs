using System.Collections.Concurrent;
using System.Threading.Channels;
using Finova.Core.Foundation;

namespace Finova.Local.Triggers;

/// <summary>Wakes a queue's pump when this process sends to it, so that a quiet runner answers without a polling delay.</summary>
internal sealed class Doorbells
{
    private readonly ConcurrentDictionary<string, Channel<bool>> _bells = new();

    public IQueues Watch(IQueues queues) => new RingingQueues(queues, this);

    public void Ring(string queue) => Bell(queue).Writer.TryWrite(true);

    /// <summary>Returns on a ring, when the time is up, or on <paramref name="stopping"/>.</summary>
    public async Task WaitAsync(string queue, TimeSpan limit, CancellationToken stopping)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(limit);
        Task rung = Bell(queue).Reader.ReadAsync(timeout.Token).AsTask();
        await rung.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Channel<bool> Bell(string queue) => _bells.GetOrAdd(queue, _ => Channel.CreateBounded<bool>(1));

    private sealed class RingingQueues(IQueues inner, Doorbells bells) : IQueues
    {
        public async Task SendAsync(string queue, string text, TimeSpan delay = default)
        {
            // A queue counts in whole seconds, and --speed makes many waits far shorter than one.
            if (delay > TimeSpan.Zero && delay < TimeSpan.FromSeconds(1))
            {
                _ = SendLaterAsync(queue, text, delay);
                return;
            }
            await inner.SendAsync(queue, text, delay);
            bells.Ring(queue);
        }

        public Task<int> CountAsync(string queue) => inner.CountAsync(queue);

        /// <summary>If this fails, the sweep hands the work out.</summary>
        private async Task SendLaterAsync(string queue, string text, TimeSpan delay)
        {
            await Task.Delay(delay + TimeSpan.FromMilliseconds(1));
            await SendAsync(queue, text).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
