using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Tests.Support;

/// <summary>Table Storage in memory. Every call has finished when it returns, and the same calls always give the same ETags.</summary>
public sealed class MemoryStore : IStore
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Partition, SortedList<string, Row>> _partitions = [];
    private long _lastVersion;

    public int Reads { get; private set; }

    /// <summary>The partitions that hold a row, by table and then key.</summary>
    public IReadOnlyList<Partition> Partitions()
    {
        lock (_gate)
            return [.. _partitions.Keys.OrderBy(partition => partition.Table).ThenBy(partition => partition.Key, StringComparer.Ordinal)];
    }

    public IReadOnlyList<Row> Rows(Partition partition)
    {
        lock (_gate)
            return _partitions.TryGetValue(partition, out var rows) ? [.. rows.Values] : [];
    }

    public Task<Row?> ReadAsync(Partition partition, string key)
    {
        StoreLimits.CheckRead(partition, key);
        lock (_gate)
        {
            Reads++;
            return Task.FromResult(_partitions.GetValueOrDefault(partition)?.GetValueOrDefault(key));
        }
    }

    public Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string? continuation)
    {
        var most = StoreLimits.CheckPage(partition, range, limit);
        lock (_gate)
        {
            Reads++;
            if (!_partitions.TryGetValue(partition, out var rows))
                return Task.FromResult(new RowPage([], null));

            var start = Math.Max(CountBefore(rows, range.From), CountBefore(rows, continuation ?? ""));
            var left = Math.Max(0, CountBefore(rows, range.Before) - start);
            var page = Enumerable.Range(start, Math.Min(left, most)).Select(rows.GetValueAtIndex).ToArray();
            return Task.FromResult(new RowPage(page, left > most ? rows.GetKeyAtIndex(start + most) : null));
        }
    }

    public Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        StoreLimits.CheckCommit(partition, writes);
        lock (_gate)
        {
            var rows = _partitions.GetValueOrDefault(partition) ?? new(StringComparer.Ordinal);
            if (!writes.All(write => Fits(write, rows.GetValueOrDefault(write.Key))))
                return Task.FromResult<IReadOnlyList<string>?>(null);

            var etags = writes.Select(write => Apply(write, rows)).ToArray();
            if (rows.Count == 0)
                _partitions.Remove(partition);
            else
                _partitions[partition] = rows;
            return Task.FromResult<IReadOnlyList<string>?>(etags);
        }
    }

    private static bool Fits(Write write, Row? current) => write.Kind switch
    {
        WriteKind.Insert => current is null,
        WriteKind.Upsert => true,
        _ => current is not null && (write.ETag is null || write.ETag == current.ETag),
    };

    private string Apply(Write write, SortedList<string, Row> rows)
    {
        if (write.Kind is WriteKind.Delete)
        {
            rows.Remove(write.Key);
            return "";
        }
        var etag = (++_lastVersion).ToString(CultureInfo.InvariantCulture);
        rows[write.Key] = new Row(write.Key, write.Format, write.Json, etag);
        return etag;
    }

    private static int CountBefore(SortedList<string, Row> rows, string key)
    {
        var (low, high) = (0, rows.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = string.CompareOrdinal(rows.GetKeyAtIndex(middle), key) < 0 ? (middle + 1, high) : (low, middle);
        }
        return low;
    }
}
