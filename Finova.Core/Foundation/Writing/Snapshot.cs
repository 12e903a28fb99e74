namespace Finova.Core.Foundation;

/// <summary>
/// A partition as this instance last saw it. It may be stale: nothing decided from it counts until the head's ETag has been
/// checked, and since every commit replaces the head, that check covers every row that was read since.
/// </summary>
internal sealed class Snapshot(IStore store, Partition partition)
{
    private const int MaxRowsWritten = 128, MaxTicketsRead = 500;
    private readonly Dictionary<string, string?> _read = [];
    private Cache<string, string> _written = new(MaxRowsWritten);

    public Partition Partition => partition;
    public Head Head { get; private set; } = new();

    /// <summary>Null if the partition has no head yet.</summary>
    public string? ETag { get; private set; }

    /// <summary>The keys of the tickets of instances that wait to write here, in order. See <see cref="Turn"/>.</summary>
    public List<string> Tickets { get; private set; } = [];

    public KeptRows Kept { get; } = new();

    /// <summary>Reads the head and the tickets, in one request. Gives whether anyone else has replaced the head meanwhile.</summary>
    public async Task<bool> RefreshAsync()
    {
        var rows = await store.ReadRangeAsync(partition, KeyRange.Prefix(Head.RowKey), MaxTicketsRead);
        var head = rows.Find(row => row.Key == Head.RowKey);
        Tickets = [.. rows.Select(row => row.Key).Where(Turn.IsTicket)];
        _read.Clear();
        if (head?.ETag == ETag) return false;
        (Head, ETag) = (head?.As<Head>() ?? new Head(), head?.ETag);
        _written = new(MaxRowsWritten);
        Kept.Doubt();
        return true;
    }

    public async Task<string?> ReadAsync(string key)
    {
        if (_written.TryGet(key, out var written)) return written;
        if (Kept.Read(key) is { } kept) return kept;
        await FetchAsync([key]);
        return _read[key];
    }

    public async Task FetchAsync(IEnumerable<string> keys)
    {
        var missing = keys.Distinct().Where(key => !_read.ContainsKey(key) && !_written.TryGet(key, out _) && !Kept.Has(key)).ToList();
        var rows = await Task.WhenAll(missing.Select(key => store.ReadAsync(partition, key)));
        foreach (var (key, row) in missing.Zip(rows)) _read[key] = row?.KnownJson();
    }

    /// <summary>One range read serves for keys that sort close together. If they prove not to, each is read by itself.</summary>
    public async Task FetchNeighboursAsync(IReadOnlyList<string> keys)
    {
        var limit = 2 * keys.Count;
        var rows = await ReadRangeAsync(new KeyRange(keys.Min(StringComparer.Ordinal)!, keys.Max(StringComparer.Ordinal) + "!"), limit);
        if (rows.Count < limit)
        {
            foreach (var key in keys) _read.TryAdd(key, rows.Find(row => row.Key == key)?.KnownJson());
        }
        await FetchAsync(keys);
    }

    public Task<List<Row>> ReadRangeAsync(KeyRange range, int limit) => store.ReadRangeAsync(partition, range, limit);

    /// <summary>Takes in a commit of this instance's own. Its first write is the head.</summary>
    /// <param name="wantedAgain">The keys of rows that this instance is about to change again.</param>
    public void Advance(Head next, IReadOnlyList<Write> writes, IReadOnlyList<string> etags, IReadOnlySet<string> wantedAgain)
    {
        (Head, ETag) = (next, etags[0]);
        _read.Clear();
        foreach (var (write, etag) in writes.Zip(etags).Skip(1))
        {
            _written.Remove(write.Key);
            Kept.Remove(write.Key);
            if (write.Kind == WriteKind.Delete) Tickets.Remove(write.Key);
            else if (Turn.IsTicket(write.Key)) Tickets.Add(write.Key);
            else if (wantedAgain.Contains(write.Key)) Kept.Add(write.Key, write.Json, etag);
            else _written.Set(write.Key, write.Json);
        }
    }
}
