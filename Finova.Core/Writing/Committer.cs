namespace Finova.Core.Writing;

/// <summary>Commits one set of changes, and finds out whether it happened even when the reply is lost.</summary>
public sealed class Committer(IStore store, Agenda agenda, Lists lists, Entropy entropy, Clock clock, Background background)
{
    private const int CommitsRemembered = 32;

    /// <summary>Gives whether the decisions behind the changes stand, and the partition as it is now.</summary>
    internal async Task<(bool Stands, Snapshot Latest)> CommitAsync(Snapshot snapshot, Changes changes)
    {
        if (changes.Writes.Count == 0 && ReferenceEquals(changes.Head, snapshot.Head))
        {
            // Nothing to write, but a refusal decided from a stale snapshot would be wrong all the same.
            var current = await Snapshot.LoadAsync(store, snapshot.Partition);
            if (current.ETag != snapshot.ETag) return (false, current);
            snapshot.Advance(snapshot.Head, snapshot.ETag, []);
            return (true, snapshot);
        }

        var id = entropy.Text(10);
        var before = snapshot.Head;
        var head = changes.Head with
        {
            Version = before.Version + 1,
            RecentCommits = [id, .. before.RecentCommits.Take(CommitsRemembered - 1)],
            Alarm = await AlarmForAsync(snapshot.Partition, changes),
            Redo = changes.Head.Redo?.Until > clock.RealNow ? changes.Head.Redo : null,
        };
        // Like the alarm, listings go first. One that a failed commit leaves behind is harmless; a missing one would not be.
        await lists.AddAsync(changes.Listed);

        var headWrite = new Write(
            snapshot.ETag is null ? WriteKind.Insert : WriteKind.Replace, Head.RowKey, Stored.Json(head), snapshot.ETag);
        if (await SendAsync(snapshot.Partition, [headWrite, .. changes.Writes.Values, .. RedoFor(head, changes)]) is { } etags)
        {
            snapshot.Advance(head, etags[0], changes.Writes.Values);
        }
        else
        {
            snapshot = await Snapshot.LoadAsync(store, snapshot.Partition);
            if (!snapshot.Head.RecentCommits.Contains(id))
            {
                return snapshot.Head.Version - head.Version < CommitsRemembered
                    ? (false, snapshot)
                    : throw new UnavailableException("Too many commits have passed to tell whether this one happened.");
            }
        }

        if (before.Alarm is { } replaced && replaced != head.Alarm) background.Run(() => agenda.RemoveAsync(replaced));
        if (changes.Unlisted.Count > 0) background.Run(() => lists.RemoveAsync(changes.Unlisted));
        return (true, snapshot);
    }

    /// <summary>A single command that is too large to repeat goes without. That fails the backup, and never the command.</summary>
    private static Write[] RedoFor(Head head, Changes changes) =>
        head.Redo is not null && Changes.Fit(changes.Writes.Values, withRedo: true)
            ? [Redo.RowOf(head.Version, changes.Writes.Values)] : [];

    private async Task<Alarm?> AlarmForAsync(Partition partition, Changes changes) =>
        changes.WakeAt is { } at && !(changes.Head.Alarm?.At <= at) ? await agenda.SetAsync(partition, at) : changes.Head.Alarm;

    /// <summary>Sending the very same commit again is safe: both carry one ETag, so at most one applies.</summary>
    private async Task<IReadOnlyList<string>?> SendAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        try
        {
            return await store.CommitAsync(partition, writes);
        }
        catch (UnavailableException)
        {
            return await store.CommitAsync(partition, writes);
        }
    }
}
