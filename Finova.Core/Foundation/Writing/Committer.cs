namespace Finova.Core.Foundation;

/// <summary>Commits one set of changes, and finds out whether it happened even when the reply is lost.</summary>
[Service]
public sealed class Committer(IStore store, Agenda agenda, Lists lists, ChangeLog log, Entropy entropy, Clock clock, Background background)
{
    private const int CommitsRemembered = 32, MaxSends = 5;

    /// <summary>Gives whether the decisions behind the changes stand. Either way it brings the snapshot up to date.</summary>
    /// <param name="alongside">Writes that go in the same commit, and are no part of the partition's data.</param>
    internal async Task<bool> CommitAsync(Snapshot snapshot, Changes changes, Write[] alongside)
    {
        // Nothing to write, but a refusal decided from a stale snapshot would be wrong all the same.
        if (changes.Writes.Count == 0 && ReferenceEquals(changes.Head, snapshot.Head)) return !await snapshot.RefreshAsync();

        var id = entropy.Text(10);
        var before = snapshot.Head;
        var isNewBook = snapshot is { ETag: null, Partition.Table: Table.Books };
        var head = changes.Head with
        {
            Version = before.Version + 1,
            HasOpenBills = changes.Head.HasOpenBills || isNewBook,
            RecentCommits = [id, .. before.RecentCommits.Take(CommitsRemembered - 1)],
            Alarm = await AlarmForAsync(snapshot.Partition, changes),
            Redo = changes.Head.Redo?.Until > clock.RealNow ? changes.Head.Redo : null,
        };
        // Like the alarm, listings go first. One that a failed commit leaves behind is harmless; a missing one would not be.
        await lists.AddAsync(changes.Listed);

        var headWrite = new Write(
            snapshot.ETag is null ? WriteKind.Insert : WriteKind.Replace, Head.RowKey, Stored.Json(head), snapshot.ETag);
        Write[] writes = [headWrite, .. changes.Writes.Values, .. RedoFor(head, changes), .. alongside];
        await log.BeforeCommitAsync(snapshot.Partition, head, changes.Writes.Values.Prepend(headWrite));
        var (etags, wasUnanswered) = await SendAsync(snapshot.Partition, writes);
        if (etags is not null)
        {
            snapshot.Advance(head, writes, etags, changes.WantedAgain);
        }
        else
        {
            // If the head is as it was, the conflict was on another row, and what is kept of such rows cannot be trusted.
            if (!await snapshot.RefreshAsync() || wasUnanswered) snapshot.Kept.Clear();
            if (!snapshot.Head.RecentCommits.Contains(id))
            {
                // A conflict is routine. Only a send that went unanswered can have landed, and then been forgotten by the head.
                return wasUnanswered && snapshot.Head.Version - head.Version >= CommitsRemembered
                    ? throw new UnavailableException("Too many commits have passed to tell whether this one happened.")
                    : false;
            }
        }

        log.NoteCommitted(snapshot.Partition, head);
        if (before.Alarm is { } replaced && replaced != head.Alarm) background.Run(() => agenda.RemoveAsync(replaced));
        if (changes.Unlisted.Count > 0) background.Run(() => lists.RemoveAsync(changes.Unlisted));
        return true;
    }

    /// <summary>A single command that is too large to repeat goes without. That fails the backup, and never the command.</summary>
    private static Write[] RedoFor(Head head, Changes changes) =>
        head.Redo is not null && Changes.Fit(changes.Writes.Values, withRedo: true)
            ? [Redo.RowOf(head.Version, changes.Writes.Values)] : [];

    private async Task<Alarm?> AlarmForAsync(Partition partition, Changes changes) =>
        changes.WakeAt is { } at && !(changes.Head.Alarm?.At <= at) ? await agenda.SetAsync(partition, at) : changes.Head.Alarm;

    /// <summary>
    /// Gives the new ETags, or null on a conflict. Sending the very same commit again is safe: every copy carries one ETag, so
    /// at most one applies. It is sent a second time after any failure, and further times only while failures come quickly.
    /// </summary>
    private async Task<(IReadOnlyList<string>? ETags, bool WasUnanswered)> SendAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        var quickUntil = clock.RealNow + TimeSpan.FromSeconds(1);
        for (var sends = 1; ; sends++)
        {
            try
            {
                return (await store.CommitOnceAsync(partition, writes), WasUnanswered: sends > 1);
            }
            catch (UnavailableException) when (sends == 1 || (sends < MaxSends && clock.RealNow < quickUntil))
            {
                await clock.DelayAsync(TimeSpan.FromMilliseconds(25 << sends));
            }
        }
    }
}
