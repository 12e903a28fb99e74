namespace Finova.Core.Webhooks;

/// <summary>Caps this instance's attempts in flight to each receiver, so that a slow one is neither flooded nor in anyone's way.</summary>
public sealed class ReceiverSlots
{
    private const int PerReceiver = 32, MaxWaiting = 2000;
    private readonly Dictionary<string, Line> _lines = [];

    /// <summary>
    /// Gives a task that completes when the webhook has a slot, or null if it already holds or awaits one, or the line is full.
    /// Whoever gets a task must call <see cref="Leave"/>.
    /// </summary>
    public Task? Join(string receiver, WebhookRound round)
    {
        lock (_lines)
        {
            if (!_lines.TryGetValue(receiver, out var line)) _lines[receiver] = line = new Line();
            if (line.Waiting.Count >= MaxWaiting || !line.Members.Add(round)) return null;
            var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            line.Waiting.Enqueue((round, turn));
            line.Advance();
            return turn.Task;
        }
    }

    /// <summary>Gives the slot up once the receiver has answered. The webhook still cannot join again until it leaves.</summary>
    public void Release(string receiver, WebhookRound round)
    {
        lock (_lines)
        {
            _lines[receiver].Holders.Remove(round);
            _lines[receiver].Advance();
        }
    }

    public void Leave(string receiver, WebhookRound round)
    {
        lock (_lines)
        {
            Release(receiver, round);
            var line = _lines[receiver];
            line.Members.Remove(round);
            if (line.Members.Count == 0) _lines.Remove(receiver);
        }
    }

    private sealed class Line
    {
        public HashSet<WebhookRound> Members { get; } = [];
        public HashSet<WebhookRound> Holders { get; } = [];
        public Queue<(WebhookRound Round, TaskCompletionSource Turn)> Waiting { get; } = [];

        public void Advance()
        {
            if (Holders.Count >= PerReceiver || !Waiting.TryDequeue(out var next)) return;
            Holders.Add(next.Round);
            next.Turn.SetResult();
        }
    }
}
