using System.Text;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Foundation;

/// <summary>
/// Writes every change to the archive, many to a blob. A commit is logged before it is sent, so the log never lacks one that a later one
/// builds on, and it is confirmed before its caller is answered. Without an archive this does nothing.
/// </summary>
[Service]
public sealed class ChangeLog(
    PlainStorage plain, Outbox outbox, Clock clock, Entropy entropy, Background background, ILogger<ChangeLog> log,
    IArchive? archive = null)
{
    private const int MaxSegmentChars = 4_000_000, MaxHeld = 1000;

    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(250), LeftAloneFor = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly List<Change> _unsent = [];
    private Batcher<int, Done, Done>? _flushes;
    private LedgerName? _ledger;
    private string? _previous;
    private bool _isAnnounced, _isLingering;
    private DateTimeOffset _archiveFailedAt;

    public bool IsOn => archive is not null || _ledger is not null;

    /// <summary>In whole milliseconds, so that a time which a restore prints can be given back to it.</summary>
    private DateTimeOffset Now => DateTimeOffset.FromUnixTimeMilliseconds(clock.RealNow.ToUnixTimeMilliseconds());

    /// <summary>For a tool that has not been told of the archive. If the app logs, so does the tool, and the app sends it on.</summary>
    public async Task JoinAsync() => _ledger ??= await plain.Store.ReadAsync<LedgerName>(LedgerName.Home, LedgerName.RowKey);

    /// <summary>Null without an archive.</summary>
    public async Task<LedgerName?> LedgerAsync() =>
        archive is null ? _ledger : _ledger ??= await LedgerName.ClaimAsync(plain.Store, clock, entropy);

    /// <summary>Throws unless all that has been logged so far, by any instance, has reached the archive.</summary>
    public async Task CatchUpAsync()
    {
        if (archive is null) return;
        await FlushAsync();
        if (await outbox.AgeAsync() is not null) await outbox.SendAsync(archive);
    }

    /// <summary>If this throws, the commit must not be sent.</summary>
    internal async Task BeforeCommitAsync(Partition partition, Head head, IEnumerable<Write> writes)
    {
        if (!IsOn) return;
        // After a long outage of both accounts, what is held goes first, so that it cannot grow without end.
        if (_unsent.Count >= MaxHeld) await FlushAsync();
        Note(new(ChangeKind.Intent, partition, Now, head.Version, RowsOf(writes), head.RecentCommits[0],
            head.RecentCommits.ElementAtOrDefault(1)));
        await FlushAsync();
    }

    internal void NoteCommitted(Partition partition, Head head) =>
        Note(new(ChangeKind.Confirmation, partition, Now, head.Version, [], head.RecentCommits[0]));

    /// <summary>It leaves with the next commit from this instance, which may depend on it, or else within a moment.</summary>
    internal void NoteFact(Partition partition, IReadOnlyList<Write> writes)
    {
        Note(new(ChangeKind.Fact, partition, Now, writes.Any(write => write.Kind == WriteKind.Replace) ? 1 : 0, RowsOf(writes)));
        lock (_gate)
        {
            if (_isLingering) return;
            _isLingering = true;
        }
        background.Run(async () =>
        {
            await clock.DelayAsync(Linger);
            lock (_gate) _isLingering = false;
            await TryFlushAsync();
        });
    }

    /// <summary>For what has happened whether or not it can be logged now. It is kept for the next flush.</summary>
    internal async Task TryFlushAsync()
    {
        try
        {
            await FlushAsync();
        }
        catch (UnavailableException error)
        {
            log.LogWarning("Neither account took the log of changes: {Reason}", error.Message);
        }
    }

    /// <summary>An archive that has just failed is left alone for a while, so that each write does not wait out a time-out.</summary>
    internal async Task SendAsync(string container, string name, byte[]? toKeep, Func<IArchive, Task> send)
    {
        if (archive is not null && clock.RealNow - _archiveFailedAt > LeftAloneFor)
        {
            try
            {
                await send(archive);
                return;
            }
            catch (UnavailableException error)
            {
                _archiveFailedAt = clock.RealNow;
                log.LogWarning("The archive does not answer, so its changes wait in the ledger: {Reason}", error.Message);
            }
        }
        try
        {
            await outbox.KeepAsync(container, name, toKeep);
        }
        catch (UnavailableException)
        {
            // It may be the ledger that is down by now.
            _archiveFailedAt = default;
            throw;
        }
    }

    private static List<ChangedRow> RowsOf(IEnumerable<Write> writes) =>
        [.. writes.Select(write => new ChangedRow(write.Key, write.Kind == WriteKind.Delete ? null : write.Json, write.Format))];

    private void Note(Change change)
    {
        lock (_gate)
        {
            if (IsOn) _unsent.Add(change);
        }
    }

    /// <summary>Ends once all that was noted before the call is in the archive, or in the outbox. Segments leave one at a time.</summary>
    private Task<Done> FlushAsync()
    {
        lock (_gate) _flushes ??= new((_, _) => SendUnsentAsync(), int.MaxValue);
        return _flushes.AddAsync(0, default);
    }

    private async Task<Done> SendUnsentAsync()
    {
        List<Change> all;
        lock (_gate) all = [.. _unsent];
        if (all.Count == 0) return default;
        var ledger = (await LedgerAsync())!;
        var marker = Encoding.UTF8.GetBytes(Stored.Json(ledger));
        if (!_isAnnounced)
        {
            await SendAsync(ArchiveNames.Ledgers, ledger.Name.Value, marker, to =>
                to.AddAsync(ArchiveNames.Ledgers, ledger.Name.Value, marker));
        }

        _isAnnounced = true;
        while (all.Count > 0)
        {
            var chars = 0;
            var some = all.TakeWhile((change, index) =>
                (chars += change.Rows.Sum(row => row.Json?.Length ?? 0)) < MaxSegmentChars || index == 0).ToList();
            var (name, bytes) = new Segment(_previous, some).Pack(ledger.Name.Value, clock.RealNow);
            await SendAsync(ArchiveNames.Changes, name, bytes, to => to.AddAsync(ArchiveNames.Changes, name, bytes));
            _previous = name;
            all.RemoveRange(0, some.Count);
            lock (_gate) _unsent.RemoveRange(0, some.Count);
        }
        return default;
    }
}
