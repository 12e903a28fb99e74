namespace Finova.Core.Foundation;

/// <summary>
/// One instance's place among those that write to a partition. Alone, it commits from its cached head. When others are writing
/// too, they stand in line: each stores a ticket beside the head, and the one whose ticket sorts first commits. The ticket is
/// given up in that same commit. All of this only avoids conflicts. The head's ETag alone decides whether a commit stands.
/// </summary>
/// <param name="me">Marks this instance's tickets.</param>
internal sealed class Turn(Snapshot snapshot, string me, IStore store, Clock clock, Stamps stamps)
{
    /// <summary>The rows that a commit needs to give up one ticket and take the next.</summary>
    public const int Rows = 2;

    private const string TicketPrefix = Head.RowKey + ":turn:";
    private const int CommitsInOneTurn = 2, MaxLooks = 3000, MaxKnocks = 4;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(20), LongestPause = TimeSpan.FromMilliseconds(500);

    /// <summary>A first ticket that has seen no commit for this long is taken to be a dead instance's.</summary>
    private static readonly TimeSpan Stall = TimeSpan.FromSeconds(3);

    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1), SharedFor = TimeSpan.FromMinutes(1),
        CrowdedFor = TimeSpan.FromSeconds(3);

    private DateTimeOffset? _headSeenAt, _rivalSeenAt, _crowdSeenAt;
    private DateTimeOffset _commitBeganAt;
    private TimeSpan _lastCommitTook;
    private int _commitsLeft;

    public Snapshot Snapshot => snapshot;

    private string? Ticket => snapshot.Tickets.Find(key => key.EndsWith(me, StringComparison.Ordinal));

    private bool IsCrowded => IsWithin(_crowdSeenAt, CrowdedFor) || snapshot.Tickets.Exists(key => key != Ticket);

    /// <summary>Where another instance writes now and then, reading the head costs less than a commit that fails.</summary>
    private bool IsHeadLikelyCurrent => _headSeenAt is not null && (IsWithin(_headSeenAt, Fresh) || !IsWithin(_rivalSeenAt, SharedFor));

    public static bool IsTicket(string key) => key.StartsWith(TicketPrefix, StringComparison.Ordinal);

    /// <summary>Ends when this instance should try its next commit.</summary>
    public async Task WaitAsync()
    {
        if (_commitsLeft > 0)
        {
            _commitsLeft--;
        }
        else
        {
            if (!IsCrowded && !IsHeadLikelyCurrent) await LookAsync();
            if (IsCrowded || Ticket is not null) await StandInLineAsync();
        }
        _commitBeganAt = clock.RealNow;
    }

    /// <summary>What the next commit must also write, if it is the last of this turn.</summary>
    public Write[] TicketWrites(bool hasMoreToWrite) =>
        Ticket is not { } ticket || (hasMoreToWrite && _commitsLeft > 0) ? []
        : hasMoreToWrite && IsCrowded ? [new(WriteKind.Delete, ticket), NewTicket()]
        : [new(WriteKind.Delete, ticket)];

    public void NoteCommitted()
    {
        (_headSeenAt, _lastCommitTook) = (clock.RealNow, clock.RealNow - _commitBeganAt);
        if (Ticket is null) _commitsLeft = 0;
    }

    /// <summary>After a conflict, which has refreshed the snapshot.</summary>
    public async Task NoteConflictAsync()
    {
        NoteLook(foundRival: true);
        _commitsLeft = 0;
        if (snapshot.Tickets is not [var first, ..] || first != Ticket) return;
        await KnockAsync();
        _commitsLeft = 1;
    }

    /// <summary>Gives up the ticket when a commit could not do so.</summary>
    public async Task LeaveAsync()
    {
        _commitsLeft = 0;
        if (Ticket is not { } ticket) return;
        snapshot.Tickets.Remove(ticket);
        try
        {
            await store.DeleteAsync(snapshot.Partition, ticket);
        }
        catch (UnavailableException)
        {
            // The commit before this stands all the same, and the others remove a ticket that has stalled.
        }
    }

    private bool IsWithin(DateTimeOffset? then, TimeSpan span) => clock.RealNow - then < span;

    private Write NewTicket() => new(WriteKind.Upsert, $"{TicketPrefix}{stamps.Next()}:{me}", "{}");

    private async Task LookAsync() => NoteLook(await snapshot.RefreshAsync());

    private void NoteLook(bool foundRival)
    {
        var now = clock.RealNow;
        if (foundRival && _headSeenAt is not null) _rivalSeenAt = now;
        if ((foundRival && IsWithin(_headSeenAt, Fresh)) || snapshot.Tickets.Exists(key => key != Ticket)) _crowdSeenAt = now;
        _headSeenAt = now;
    }

    /// <summary>Each ticket ahead takes at least one commit, so only the next in line has to look often.</summary>
    private TimeSpan PauseBehind(int ticketsAhead) => ticketsAhead == 0 ? TimeSpan.Zero
        : TimeSpan.FromTicks(Math.Clamp((_lastCommitTook * (ticketsAhead - 0.7)).Ticks, ShortestPause.Ticks, LongestPause.Ticks));

    private async Task StandInLineAsync()
    {
        var (progress, progressAt) = (default((string First, string? ETag)), clock.RealNow);
        for (var looks = 0; looks < MaxLooks; looks++)
        {
            if (Ticket is { } ticket) await clock.DelayAsync(PauseBehind(snapshot.Tickets.IndexOf(ticket)));
            else await store.CommitAsync(snapshot.Partition, [NewTicket()]);
            await LookAsync();
            if (snapshot.Tickets is not [var first, ..]) continue;
            if (first == Ticket)
            {
                _commitsLeft = CommitsInOneTurn - 1;
                return;
            }
            if (progress != (first, snapshot.ETag)) (progress, progressAt) = ((first, snapshot.ETag), clock.RealNow);
            else if (!IsWithin(progressAt, Stall)) await store.DeleteAsync(snapshot.Partition, first);
        }
        throw new UnavailableException($"{snapshot.Partition} is too busy to commit to.");
    }

    /// <summary>
    /// An instance that commits without a pause never reads the head, and so never sees the line. Storing the head again, unchanged,
    /// makes its next commit fail, and it then takes a ticket too.
    /// </summary>
    private async Task KnockAsync()
    {
        for (var knocks = 0; knocks < MaxKnocks && snapshot.ETag is not null; knocks++)
        {
            Write[] same = [new(WriteKind.Replace, Head.RowKey, Stored.Json(snapshot.Head), snapshot.ETag)];
            if (await store.CommitAsync(snapshot.Partition, same) is { } etags)
            {
                snapshot.Advance(snapshot.Head, same, etags, wantedAgain: new HashSet<string>());
                return;
            }
            await LookAsync();
        }
    }
}
