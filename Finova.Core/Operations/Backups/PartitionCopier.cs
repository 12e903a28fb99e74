using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Copies a partition as it stood after one commit, without making any writer wait.</summary>
[Service]
public sealed class PartitionCopier(WholeTables tables, Writer writer, Stamps stamps, Clock clock)
{
    private const int MaxHeldChars = 4_000_000;
    private static readonly TimeSpan Patience = TimeSpan.FromHours(1);

    /// <summary>If the step is spent before a large partition ends, it is cut, and says where the next is to go on.</summary>
    public async IAsyncEnumerable<SavedRow> CopyAsync(Partition partition, BackupStep step)
    {
        var before = await tables.ReadAsync(partition, Head.RowKey);
        // Without a head that can be read, a partition's rows are independent, or nobody can commit to it.
        var rows = Stored.Readable<Head>(before) is not { } head ? ScanAsync(partition)
            : head.Redo is null && step.Progress.Paused is null && await WhileStillAsync(partition, before!) is { } held
                ? held.ToAsyncEnumerable()
            : WhileMovingAsync(partition, step);
        await foreach (var row in rows) yield return row;
    }

    private static bool IsRedo(Row row) => row.Key.StartsWith(Redo.Prefix, StringComparison.Ordinal);

    private IAsyncEnumerable<SavedRow> ScanAsync(Partition partition, string? after = null) =>
        tables.ScanAsync(partition, after is null ? WholeTables.AllKeys : WholeTables.AllKeys with { From = after + " " })
            .Where(row => !IsRedo(row) && !Turn.IsTicket(row.Key)).Select(row => SavedRow.Of(partition, row));

    /// <summary>
    /// Null if a commit came during the scan, if the partition is too large to hold until that is known, or if a backup that died
    /// has left rows to clear.
    /// </summary>
    private async Task<List<SavedRow>?> WhileStillAsync(Partition partition, Row headBefore)
    {
        var (rows, chars) = (new List<SavedRow>(), 0);
        await foreach (var row in tables.ScanAsync(partition, WholeTables.AllKeys))
        {
            if ((chars += row.Json.Length) > MaxHeldChars || IsRedo(row)) return null;
            if (!Turn.IsTicket(row.Key)) rows.Add(SavedRow.Of(partition, row));
        }
        return (await tables.ReadAsync(partition, Head.RowKey))?.ETag == headBefore.ETag ? rows : null;
    }

    /// <summary>A fuzzy checkpoint: the scan sees each row at some moment, and the commits made meanwhile bring all to the last.</summary>
    private async IAsyncEnumerable<SavedRow> WhileMovingAsync(Partition partition, BackupStep step)
    {
        var paused = step.Progress.Paused;
        var request = new Redo(paused?.Owner ?? stamps.Next(), clock.RealNow + Patience);
        await ChangeHeadAsync(partition, head => head with { Redo = request });
        // A later step that fails can be taken again, and then needs the redo rows still.
        var isOver = paused is null;
        try
        {
            var version = paused?.Version ?? (await HeadAsync(partition)).As<Head>().Version;
            await foreach (var row in ScanAsync(partition, paused?.After).Where(row => row.Key != Head.RowKey))
            {
                yield return row;
                if (!step.IsSpent) continue;
                (step.Progress, step.IsCut, isOver) = (step.Progress with { Paused = new(partition.Key, row.Key, request.Owner, version) },
                    true, false);
                yield break;
            }
            isOver = true;
            var head = await HeadAsync(partition);
            var last = head.As<Head>().Version;
            var commits = version == last ? AsyncEnumerable.Empty<Row>() : tables.ScanAsync(partition, Redo.Range(version + 1, last));
            await foreach (var row in commits)
            {
                if (row.Key != Redo.RowKeyOf(version + 1)) break;
                version++;
                foreach (var (key, json) in Redo.ChangesIn(row))
                    yield return new SavedRow(partition.Key, key, row.Format, json, IsRedo: true);
            }
            if (version != last)
                throw new BackupException($"Commit {version + 1} to {partition} left no record for the backup: run it again.");
            yield return SavedRow.Of(partition, head);
        }
        finally
        {
            if (isOver) await EndAsync(partition, request);
        }
    }

    /// <summary>If another backup has taken over, the request and the rows are left to it.</summary>
    private async Task EndAsync(Partition partition, Redo request)
    {
        if ((await HeadAsync(partition)).As<Head>().Redo is { } current && current.Owner != request.Owner) return;
        await ChangeHeadAsync(partition, head => head.Redo?.Owner == request.Owner ? head with { Redo = null } : head);
        var deletes = tables.ScanAsync(partition, KeyRange.Prefix(Redo.Prefix)).Select(row => new Write(WriteKind.Delete, row.Key));
        await foreach (var commit in deletes.Chunk(StoreLimits.MaxWrites)) await tables.WriteAsync(partition, commit);
    }

    private async Task<Row> HeadAsync(Partition partition) => (await tables.ReadAsync(partition, Head.RowKey))!;

    private Task<Result<Head>> ChangeHeadAsync(Partition partition, Func<Head, Head> change) => tables.PatientlyAsync(() =>
        writer.WriteAsync(partition, transaction => Task.FromResult<Result<Head>>(transaction.Head = change(transaction.Head))));
}
