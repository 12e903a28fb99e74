using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// Caps this instance's attempts in flight to each receiver, and knows which receivers are slow. A slow one is so neither flooded
/// nor able to occupy the workers that others need.
/// </summary>
[Service]
public sealed class ReceiverSlots(Clock clock)
{
    /// <summary>A receiver that takes longer than this to answer is slow, until it next answers sooner.</summary>
    public static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(2);

    private const int PerReceiver = 32;
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(3);
    private readonly Dictionary<string, Line> _lines = [];
    private readonly Cache<string, Done> _slow = new(4096);

    public bool IsSlow(string receiver) => _slow.TryGet(receiver, out _);

    public void Note(string receiver, bool isSlow)
    {
        if (isSlow) _slow.Set(receiver, default);
        else _slow.Remove(receiver);
    }

    /// <summary>Waits a little for a slot, unless the receiver is slow. Whoever gets true must call <see cref="Release"/>.</summary>
    public async Task<bool> TryTakeAsync(string receiver)
    {
        var turn = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lines)
        {
            if (!_lines.TryGetValue(receiver, out var line)) _lines[receiver] = line = new Line();
            if (line.Taken < PerReceiver)
            {
                line.Taken++;
                return true;
            }
            if (IsSlow(receiver)) return false;
            line.Waiting.Enqueue(turn);
        }
        if (!await clock.EndsWithinAsync(turn.Task, LongestWait)) turn.TrySetResult(false);
        return await turn.Task;
    }

    public void Release(string receiver)
    {
        lock (_lines)
        {
            var line = _lines[receiver];
            while (line.Waiting.TryDequeue(out var next))
            {
                // It may have given up waiting.
                if (next.TrySetResult(true)) return;
            }
            if (--line.Taken == 0) _lines.Remove(receiver);
        }
    }

    private sealed class Line
    {
        public int Taken { get; set; }
        public Queue<TaskCompletionSource<bool>> Waiting { get; } = [];
    }
}
