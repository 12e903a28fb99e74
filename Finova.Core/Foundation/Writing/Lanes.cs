namespace Finova.Core.Foundation;

/// <summary>
/// Runs the commands of one partition in turn, and folds those that are waiting into one commit. A busy book therefore gets
/// larger commits, not more conflicts. Only another instance can cause a conflict, and then the fold is decided again.
/// </summary>
[Service]
public sealed class Lanes(
    IStore store, Committer committer, ChangeLog log, Clock clock, Stamps stamps, Entropy entropy, Background background)
{
    private const int MaxTries = 20, MaxWaiting = 5000, MaxFolded = 50;

    /// <summary>A commit holds 16 payments. What is fetched for commands that do not fit must be fetched again.</summary>
    private const int FetchedTogether = 20;

    private readonly Dictionary<Partition, List<Command>> _waiting = [];
    private readonly Cache<Partition, Turn> _turns = new(512);
    private readonly string _me = entropy.Text(8);

    internal void Enqueue(Partition partition, Command command)
    {
        bool wasIdle;
        lock (_waiting)
        {
            wasIdle = _waiting.TryAdd(partition, []);
            var waiting = _waiting[partition];
            if (waiting.Count >= MaxWaiting) throw new UnavailableException($"Too many writes are waiting for {partition}.");
            waiting.Insert(command.IsUrgent ? waiting.FindLastIndex(earlier => earlier.IsUrgent) + 1 : waiting.Count, command);
        }
        if (wasIdle) background.Run(() => PumpAsync(partition));
    }

    private async Task PumpAsync(Partition partition)
    {
        if (!_turns.TryGet(partition, out var turn)) turn = NewTurn(partition);
        do
        {
            List<Command> commands = [];
            try
            {
                await CommitAsync(turn, commands);
                if (log.IsOn) background.Run(() => CompleteOnceLoggedAsync(commands));
                else commands.ForEach(command => command.Complete());
            }
            catch (Exception error)
            {
                // A failure while waiting for the turn goes to those who were next, so that an outage answers them all in time.
                if (commands.Count == 0) TopUp(partition, commands);
                commands.ForEach(command => command.Fail(error));
                turn = NewTurn(partition);
            }
            _turns.Set(partition, turn);
        }
        while (!CloseIfIdle(partition));
    }

    /// <summary>The lane goes on meanwhile, so a busy book's next commit takes this one's confirmation along.</summary>
    private async Task CompleteOnceLoggedAsync(List<Command> commands)
    {
        try
        {
            await log.TryFlushAsync();
        }
        finally
        {
            commands.ForEach(command => command.Complete());
        }
    }

    private Turn NewTurn(Partition partition) => new(new Snapshot(store, partition), _me, store, clock, stamps);

    /// <param name="commands">Ends as the commands that the commit decided.</param>
    private async Task CommitAsync(Turn turn, List<Command> commands)
    {
        var snapshot = turn.Snapshot;
        for (var tries = 1; tries <= MaxTries; tries++)
        {
            await turn.WaitAsync();
            TopUp(snapshot.Partition, commands);
            var changes = await FoldAsync(snapshot, commands);
            while (!snapshot.Kept.TryGuard(changes)) changes = await FoldAsync(snapshot, commands);
            var ticketWrites = turn.TicketWrites(hasMoreToWrite: HasWaiting(snapshot.Partition));
            var takesTickets = changes.Writes.Count > 0 && Changes.Fit(changes.Writes.Values, changes.Head.Redo is not null, Turn.Rows);
            if (await committer.CommitAsync(snapshot, changes, takesTickets ? ticketWrites : []))
            {
                turn.NoteCommitted();
                if (!takesTickets && ticketWrites.Length > 0) await turn.LeaveAsync();
                return;
            }
            await turn.NoteConflictAsync();
        }
        throw new UnavailableException($"{snapshot.Partition} is too busy to commit to.");
    }

    /// <summary>Decides commands until the commit is full. The rest go back to the front of the lane.</summary>
    private async Task<Changes> FoldAsync(Snapshot snapshot, List<Command> commands)
    {
        var changes = new Changes(snapshot.Head);
        for (var next = 0; next < commands.Count; next++)
        {
            if (next % FetchedTogether == 0)
                await snapshot.FetchAsync(commands.Skip(next).Take(FetchedTogether).SelectMany(command => command.Reads));
            var transaction = new Transaction(snapshot, changes, clock, stamps);
            if (!await commands[next].DecideAsync(transaction)) continue;
            if (next > 0 && !changes.HasRoomFor(transaction.Changes))
            {
                PutBack(snapshot.Partition, commands[next..]);
                commands.RemoveRange(next, commands.Count - next);
                break;
            }
            changes.Absorb(transaction.Changes);
        }
        return changes;
    }

    private void TopUp(Partition partition, List<Command> commands)
    {
        lock (_waiting)
        {
            var waiting = _waiting[partition];
            var count = Math.Min(waiting.Count, MaxFolded - commands.Count);
            commands.AddRange(waiting[..count]);
            waiting.RemoveRange(0, count);
        }
    }

    private void PutBack(Partition partition, List<Command> commands)
    {
        lock (_waiting) _waiting[partition] = [.. commands.Concat(_waiting[partition]).OrderBy(command => !command.IsUrgent)];
    }

    private bool HasWaiting(Partition partition)
    {
        lock (_waiting) return _waiting[partition].Count > 0;
    }

    private bool CloseIfIdle(Partition partition)
    {
        lock (_waiting) return !HasWaiting(partition) && _waiting.Remove(partition);
    }
}
