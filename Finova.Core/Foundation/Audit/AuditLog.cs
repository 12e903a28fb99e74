namespace Finova.Core.Foundation;

/// <summary>Who asked for what, when, and how it ended. It holds no header, query or body, and so no secret.</summary>
/// <param name="Actor">A key's id, <c>tips</c>, or null if the caller was not known.</param>
/// <param name="Code">The refusal's code, if it was refused.</param>
public sealed record AuditRecord(
    string RequestId, DateTimeOffset At, string? Actor, AccountId? Account, Mode? Mode, string Method, string Path, int Status,
    string? Code,
    int DurationMs);

[Service]
public sealed class AuditLog
{
    public const int UnsignedDaysKept = 14;

    private const string Prefix = "req_";
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(250);
    private readonly IStore _store;
    private readonly Stamps _stamps;
    private readonly Clock _clock;
    private readonly Background _background;
    private readonly Batcher<Partition, AuditRecord, Done> _batches;
    private readonly string _shard;
    private readonly Lock _gate = new();
    private List<AuditRecord> _lingering = [];

    public AuditLog(IStore store, Stamps stamps, Clock clock, Entropy entropy, Background background)
    {
        (_store, _stamps, _clock, _background, _shard) = (store, stamps, clock, background, entropy.Text(1));
        _batches = new(WriteBatchAsync, StoreLimits.MaxWrites);
    }

    /// <summary>An id says which partition holds its record. All of an instance's go to one each day, so they can be batched.</summary>
    public string NewRequestId() => $"{Prefix}{_stamps.Next()}{_shard}";

    /// <summary>For a request that changes something: its record is stored before it is answered.</summary>
    public Task WriteAsync(AuditRecord record) => _batches.AddAsync(PartitionOf(record.RequestId, record.Actor is null), record);

    /// <summary>For reads and notifications, whose records go in batches. A crash can lose the last quarter of a second of them.</summary>
    public void WriteSoon(AuditRecord record)
    {
        lock (_gate)
        {
            _lingering.Add(record);
            if (_lingering.Count > 1) return;
        }
        _background.Run(async () =>
        {
            await _clock.DelayAsync(Linger);
            List<AuditRecord> records;
            lock (_gate) (records, _lingering) = (_lingering, []);
            await Task.WhenAll(records.Select(WriteAsync));
        });
    }

    public async Task<AuditRecord?> FindAsync(string requestId) =>
        requestId.StartsWith(Prefix, StringComparison.Ordinal) && Base32.IsValid(requestId[Prefix.Length..], Stamp.Length + 1)
            ? await _store.ReadAsync<AuditRecord>(PartitionOf(requestId, isUnsigned: false), requestId)
                ?? await _store.ReadAsync<AuditRecord>(PartitionOf(requestId, isUnsigned: true), requestId)
            : null;

    /// <summary>Removes the records of requests that nobody signed, once they are <see cref="UnsignedDaysKept"/> days old.</summary>
    public async Task PurgeAsync()
    {
        var (marks, last) = (new Partition(Table.Platform, "audit"),
            DateOnly.FromDateTime(_clock.Now.UtcDateTime).AddDays(-UnsignedDaysKept));
        var day = (await _store.ReadAsync<Purged>(marks, Purged.RowKey))?.Day ?? last.AddDays(-UnsignedDaysKept);
        for (var days = 0; day < last && days < UnsignedDaysKept; days++)
        {
            day = day.AddDays(1);
            foreach (var partition in Base32.Alphabet.Select(shard => PartitionOf(day, shard, isUnsigned: true)))
            {
                await foreach (var rows in _store.ScanAsync(partition, KeyRange.Prefix(Prefix)).Chunk(StoreLimits.MaxWrites))
                    await _store.CommitAsync(partition, [.. rows.Select(row => new Write(WriteKind.Delete, row.Key))]);
            }

            await _store.UpsertAsync(marks, Purged.RowKey, new Purged(day));
        }
    }

    private static Partition PartitionOf(string requestId, bool isUnsigned) =>
        PartitionOf(DateOnly.FromDateTime(new Stamp(requestId[Prefix.Length..^1]).At.UtcDateTime), requestId[^1], isUnsigned);

    private static Partition PartitionOf(DateOnly day, char shard, bool isUnsigned) =>
        new(Table.Audit, FormattableString.Invariant($"{day:yyyy-MM-dd}-{shard}{(isUnsigned ? "-unsigned" : "")}"));

    private async Task<Done> WriteBatchAsync(Partition partition, IReadOnlyList<AuditRecord> records)
    {
        await _store.CommitAsync(partition,
            [.. records.Select(record => new Write(WriteKind.Upsert, record.RequestId, Stored.Json(record)))]);
        return default;
    }

    private sealed record Purged(DateOnly Day)
    {
        public const string RowKey = "purged";
    }
}
