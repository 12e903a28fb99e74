using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>
/// Works out, from one reading of the log, which commits happened and which change has the last word on each row. A second reading
/// can then write just those, in any order and as often as need be.
/// </summary>
internal sealed class LogPlan(LogReader log, DateTimeOffset? until)
{
    private readonly Dictionary<Partition, List<Commit>> _commits = [];
    private readonly HashSet<string> _proven = [];
    private readonly Dictionary<(Partition, string), (long Rank, DateTimeOffset At, long Place)> _last = [];

    /// <summary>The real time of the last change that is restored.</summary>
    public DateTimeOffset? End { get; private set; }

    /// <summary>For each book, the hashes that its confirmed commits gave it.</summary>
    public Dictionary<string, Dictionary<long, string>> Hashes { get; } = [];

    /// <param name="heads">Each partition's in the backup.</param>
    public async Task ReadAsync(IReadOnlyDictionary<Partition, Head> heads, DateTimeOffset backedUpAt, Watcher watcher)
    {
        await log.ListAsync();
        await foreach (var (place, change) in log.ReadAsync(watcher, "Checking the log"))
        {
            if ((change.Kind == ChangeKind.Confirmation ? change.Id : change.Parent) is { } proven) _proven.Add(proven);
            if (change.Kind == ChangeKind.Fact && !(change.At > until))
            {
                Take(change.Partition, change.Rows.Select(row => row.Key),
                change.Rank, change.At, place);
            }

            if (change.Kind != ChangeKind.Intent || change.Rank <= heads.GetValueOrDefault(change.Partition)?.Version) continue;
            var book = Stored.Parse<Head>(change.Rows[0].Json!).Book;
            _commits.TryAdd(change.Partition, []);
            _commits[change.Partition].Add(new(change.Id!, change.Parent, change.Rank, change.At, place,
                [.. change.Rows.Select(row => row.Key)], book?.Sequence, book?.Hash));
        }

        var gaps = _commits.Select(one => Follow(one.Key, one.Value, heads.GetValueOrDefault(one.Key), backedUpAt)).OfType<Gap>().ToList();
        if (gaps.MinBy(gap => gap.LastGood) is { } first)
            throw log.Refusal($"it lacks commit {first.Version} of {first.Partition}", first.LastGood);
    }

    private void NoteHash(Partition partition, long? sequence, string? hash)
    {
        if (partition.Table != Table.Books || sequence is not > 0) return;
        Hashes.TryAdd(partition.Key, []);
        Hashes[partition.Key][sequence.Value] = hash!;
    }

    /// <summary>The rows as they last stood, in runs of one partition.</summary>
    public IAsyncEnumerable<(Partition Partition, ChangedRow Row)> RowsAsync(Watcher watcher) => log.ReadAsync(watcher, "Replaying the log")
        .SelectMany(one => one.Change.Rows
            .Where(row => _last.TryGetValue((one.Change.Partition, row.Key), out var last) && last.Place == one.Place)
            .Select(row => (one.Change.Partition, row)));

    public IEnumerable<Partition> PartitionsWithHeads() => _commits.Keys;

    /// <summary>
    /// Of several commits of one version, the one that happened is confirmed, or is the parent of another. The very last may be
    /// neither, and then nobody was told of it. It is taken if it has no rival, since it may have been seen.
    /// </summary>
    private Gap? Follow(Partition partition, List<Commit> commits, Head? head, DateTimeOffset backedUpAt)
    {
        var (version, parent, at) = (head?.Version ?? 0, head?.RecentCommits.ElementAtOrDefault(0), backedUpAt);
        var newest = commits.Max(commit => commit.Version);
        foreach (var rivals in commits.GroupBy(commit => commit.Version).OrderBy(same => same.Key))
        {
            var next = rivals.Where(commit => commit.Version == version + 1 && commit.Parent == parent).DistinctBy(commit =>
                commit.Id).ToList();
            var proven = next.Find(commit => _proven.Contains(commit.Id));
            if (proven is null && (rivals.Key < newest || next.Count == 0))
            {
                // A gap matters only if something that was made before the wanted time lies beyond it.
                var hasReachedWantedTime = at >= until;
                var isNeeded = !hasReachedWantedTime && commits.Exists(commit => commit.Version > version && !(commit.At > until));
                return isNeeded ? new(partition, version + 1, at) : null;
            }
            var unrivalled = next is [var only] ? only : null;
            if ((proven ?? unrivalled) is not { } taken || taken.At > until) return null;
            Take(partition, taken.Keys, taken.Version, taken.At, taken.Place);
            if (proven is not null) NoteHash(partition, taken.Sequence, taken.Hash);
            (version, parent, at) = (taken.Version, taken.Id, taken.At > at ? taken.At : at);
        }
        return null;
    }

    private void Take(Partition partition, IEnumerable<string> keys, long rank, DateTimeOffset at, long place)
    {
        End = End > at ? End : at;
        foreach (var key in keys)
        {
            if (!_last.TryGetValue((partition, key), out var known)
                || known.CompareTo((rank, at, place)) < 0)
            {
                _last[(partition, key)] = (rank, at, place);
            }
        }
    }

    private sealed record Commit(string Id, string? Parent, long Version, DateTimeOffset At, long Place, string[] Keys, long? Sequence,
        string? Hash);

    private sealed record Gap(Partition Partition, long Version, DateTimeOffset LastGood);
}
