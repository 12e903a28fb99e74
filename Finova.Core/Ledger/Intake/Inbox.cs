using System.Text;
using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Ledger;

/// <summary>Raw notifications, kept for good. A batch is pending until each one in it is booked or in the exception queue.</summary>
[Service]
public sealed class Inbox
{
    internal const string PendingPrefix = "pending:";
    private const string DonePrefix = "done:";
    private const int MaxInBatch = 32;
    private static readonly TimeSpan TryAgainFor = TimeSpan.FromSeconds(5), BetweenTries = TimeSpan.FromMilliseconds(250),
        BeforeTheArchive = TimeSpan.FromSeconds(3);
    private readonly IStore _store;
    private readonly IQueues _queues;
    private readonly Stamps _stamps;
    private readonly Clock _clock;
    private readonly ILogger _log;
    private readonly IArchive? _archive;

    /// <summary>Gives the sending of the batch's queue message, which the next batch need not wait for.</summary>
    private readonly Batcher<int, Notification, Task> _arrivals;

    public Inbox(IStore store, IQueues queues, Stamps stamps, Clock clock, ILogger<Inbox> log, IArchive? archive = null)
    {
        (_store, _queues, _stamps, _clock, _log, _archive) = (store, queues, stamps, clock, log, archive);
        // A full batch is 32 small notifications or 4 of the largest, either of which fits one row.
        const int SmallBytes = Notification.MaxBytes / 8;
        _arrivals = new((_, notifications) => StoreBatchAsync(notifications), MaxInBatch * SmallBytes, one =>
            Math.Max(SmallBytes, one.Body.Length));
    }

    /// <summary>Once this returns, the notification will be booked, whatever happens next.</summary>
    public async Task StoreAsync(Notification notification) => await await _arrivals.AddAsync(0, notification);

    public Task<InboxBatch?> FindPendingAsync(Stamp id) => _store.ReadAsync<InboxBatch>(Shards.Of(Table.Inbox, id), PendingKey(id));

    public static RowAddress PendingAddress(Stamp id) => new(Shards.Of(Table.Inbox, id), PendingKey(id));

    public static RowAddress DoneAddress(Stamp id) => new(Shards.Of(Table.Inbox, id), DonePrefix + id);

    /// <summary>The oldest pending batches among those stored before a time. Only keys are read, so a damaged row hides no other.</summary>
    public async Task<List<Stamp>> PendingIdsAsync(DateTimeOffset before, int limit)
    {
        var range = new KeyRange(PendingPrefix, PendingPrefix + Stamp.Prefix(before));
        var shards = await Task.WhenAll(Shards.All(Table.Inbox).Select(async shard =>
            await _store.ScanAsync(shard, range).Select(row => row.Key).Take(limit).ToListAsync()));
        var oldest = shards.SelectMany(keys => keys).Order(StringComparer.Ordinal).Take(limit);
        return [.. oldest.Select(key => new Stamp(key[PendingPrefix.Length..]))];
    }

    /// <summary>Has a worker book a batch. If the queue is down, the batch is left to the sweep.</summary>
    public async Task PromptAsync(Stamp batchId)
    {
        try
        {
            await _queues.SendAsync(QueueNames.Notifications, Stored.Json(new InboxMessage(batchId)));
        }
        catch (UnavailableException error)
        {
            _log.LogWarning(error, "Inbox batch {BatchId} could not be queued, and is left to the sweep.", batchId);
        }
    }

    /// <summary>
    /// The next finished batches of a period, oldest first, with about so many notifications. None means that it has no more.
    /// </summary>
    public async Task<List<InboxBatch>> DoneAsync(DateTimeOffset from, Stamp? after, DateTimeOffset before, int notifications)
    {
        var limitPerShard = Math.Max(1, notifications / 4);
        var range = new KeyRange(DonePrefix + (after is null ? Stamp.Prefix(from) : $"{after}!"), DonePrefix + Stamp.Prefix(before));
        List<InboxBatch> batches = [];
        Dictionary<Partition, int> taken = [];
        foreach (var batch in (await Shards.ReadAsync(_store, Table.Inbox, range, limitPerShard)).Select(row => row.As<InboxBatch>()))
        {
            batches.Add(batch);
            var shard = Shards.Of(Table.Inbox, batch.Id);
            // Past the last row read from a full shard, that shard may have more.
            if ((taken[shard] = taken.GetValueOrDefault(shard) + 1) == limitPerShard || (notifications -= batch.Notifications.Count) <= 0)
                break;
        }
        return batches;
    }

    /// <summary>A conflict means that another worker finished it first.</summary>
    public Task FinishAsync(InboxBatch batch) => _store.CommitAsync(Shards.Of(Table.Inbox, batch.Id),
        [new Write(WriteKind.Upsert, DonePrefix + batch.Id, Stored.Json(batch)), new Write(WriteKind.Delete, PendingKey(batch.Id))]);

    /// <summary>For a restore, whose books may be older than its inbox. Booking a batch again does no harm.</summary>
    internal static Row PendingAgainSince(Row row, DateTimeOffset since) =>
        row.Key.StartsWith(DonePrefix, StringComparison.Ordinal) && new Stamp(row.Key[DonePrefix.Length..]) is var id
        && id.At.ToUnixTimeMilliseconds() >= since.ToUnixTimeMilliseconds()
            ? row with { Key = PendingKey(id) }
            : row;

    /// <summary>Whether a restore is to leave this pending row alone, though the log says that it was removed.</summary>
    internal static bool StaysPending(string key, DateTimeOffset since) =>
        key.StartsWith(PendingPrefix, StringComparison.Ordinal)
        && new Stamp(key[PendingPrefix.Length..]).At.ToUnixTimeMilliseconds() >= since.ToUnixTimeMilliseconds();

    /// <summary>Takes in a batch that came while the ledger was down. Doing so twice does no harm.</summary>
    internal async Task TakeFromAsync(IBlobs archive, string name)
    {
        if (await archive.ReadAsync(ArchiveNames.Waiting, name) is { } bytes)
            await InsertAsync(Stored.Parse<InboxBatch>(Encoding.UTF8.GetString(bytes)));
    }

    private static string PendingKey(Stamp id) => PendingPrefix + id;

    /// <summary>The aggregator never sends a notification again, so this does not give up at the first refusal.</summary>
    private async Task<Task> StoreBatchAsync(IReadOnlyList<Notification> notifications)
    {
        var batch = new InboxBatch(_stamps.Next(), notifications);
        var until = _clock.RealNow + TryAgainFor;
        for (var tries = 1; ; tries++)
        {
            try
            {
                var storing = InsertAsync(batch);
                if (_archive is not null && !(await _clock.EndsWithinAsync(storing, BeforeTheArchive) && storing.IsCompletedSuccessfully)
                    && await TryLeaveInArchiveAsync(batch))
                {
                    return Task.CompletedTask;
                }
                await storing;
                return PromptAsync(batch.Id);
            }
            catch (UnavailableException error) when (tries == 1 || _clock.RealNow < until)
            {
                _log.LogWarning("Inbox batch {BatchId} is being stored again: {Reason}", batch.Id, error.Message);
                await _clock.DelayAsync(BetweenTries);
            }
        }
    }

    /// <summary>The key is unique, so a conflict can only be this very batch, stored before.</summary>
    private Task<IReadOnlyList<string>?> InsertAsync(InboxBatch batch) =>
        _store.CommitAsync(Shards.Of(Table.Inbox, batch.Id), [new(WriteKind.Insert, PendingKey(batch.Id), Stored.Json(batch))]);

    private async Task<bool> TryLeaveInArchiveAsync(InboxBatch batch)
    {
        try
        {
            await _archive!.AddAsync(ArchiveNames.Waiting, batch.Id.Value, Encoding.UTF8.GetBytes(Stored.Json(batch)));
            _log.LogWarning("The ledger does not answer, so inbox batch {BatchId} waits in the archive.", batch.Id);
            return true;
        }
        catch (UnavailableException)
        {
            return false;
        }
    }
}
