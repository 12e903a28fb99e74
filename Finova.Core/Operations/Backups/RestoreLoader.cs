using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Writes a backup's rows, the log's rows and the files into a new account.</summary>
/// <param name="doubtFrom">Work begun since then may have ended after its book's last restored commit.</param>
internal sealed class RestoreLoader(WholeTables tables, DateTimeOffset doubtFrom)
{
    private const int AtOnce = 16, RowsHeld = 5000;

    /// <summary>In order. Each can be taken again from its start.</summary>
    public IEnumerable<Func<Task>> StepsOf(RestorePlan plan, ArchiveContents contents, IBlobs blobs, Watcher watcher)
    {
        var backup = contents.Source.Backup;
        foreach (var file in backup?.Files ?? []) yield return () => LoadAsync(plan.Files, backup!.Name, file, watcher);
        if (contents.Log is { } log) yield return () => LoadAsync(log, watcher);
        foreach (var container in plan.Logs is null ? [] : ArchiveNames.Copied)
        {
            yield return () =>
            CopyAsync(plan.Logs!, blobs, container, watcher);
        }
    }

    private async Task LoadAsync(IBackupFiles files, string backup, ManifestFile file, Watcher watcher)
    {
        var (table, count) = (Enum.Parse<Table>(file.Table), 0L);
        var loader = new RowLoader(tables, table);
        await foreach (var saved in TableFile.ReadAsync(files, backup, file))
        {
            if (Adjust(table, saved) is { } row) await loader.AddAsync(row);
            watcher.Reached($"Restoring {file.Table}", ++count);
        }
        await loader.FinishAsync();
    }

    /// <summary>No row comes twice, so those of many commits can be written together.</summary>
    private async Task LoadAsync(LogPlan log, Watcher watcher)
    {
        await foreach (var some in log.RowsAsync(watcher).Chunk(RowsHeld))
        {
            foreach (var table in some.GroupBy(one => one.Partition.Table))
            {
                var loader = new RowLoader(tables, table.Key);
                var rows = table.Select(one =>
                    Adjust(table.Key, new SavedRow(one.Partition.Key, one.Row.Key, one.Row.Format, one.Row.Json)));
                foreach (var row in rows.OfType<SavedRow>().OrderBy(row => row.Partition, StringComparer.Ordinal).ThenBy(row =>
                    row.Json is null))
                {
                    await loader.AddAsync(row);
                }

                await loader.FinishAsync();
            }
        }
    }

    private async Task CopyAsync(IBlobs from, IBlobs to, string container, Watcher watcher)
    {
        var count = 0;
        await foreach (var names in from.ListAsync(container, "").Chunk(AtOnce))
        {
            await Task.WhenAll(names.Select(name => tables.PatientlyAsync(async () =>
            {
                if (await from.ReadAsync(container, name) is { } bytes) await to.WriteAsync(container, name, bytes);
                return name;
            })));
            watcher.Reached($"Copying {container}", count += names.Length);
        }
    }

    /// <summary>Null for a change that is not to be made.</summary>
    private SavedRow? Adjust(Table table, SavedRow saved)
    {
        if (saved.Json is null) return table == Table.Inbox && Inbox.StaysPending(saved.Key, doubtFrom) ? null : saved;
        var row = new Row(saved.Key, saved.Format, saved.Json, ETag: "");
        // The rest of a head's block of webhook ids may have been used since.
        if (saved.Key == Head.RowKey && Stored.Readable<Head>(row) is { } head)
            row = row with { Json = Stored.Json(head with { Alarm = null, Redo = null, NextWebhookId = 0 }) };
        if (table == Table.Inbox) row = Inbox.PendingAgainSince(row, doubtFrom);
        if (table == Table.Idempotency) row = IdempotentRequests.WithoutReplySince(row, doubtFrom);
        return saved with { Key = row.Key, Json = row.Json };
    }
}
