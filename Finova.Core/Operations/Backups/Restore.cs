using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <param name="PayoutLog">The blobs of the account that was backed up. Null only if they are lost for good.</param>
/// <param name="Name">Null for the latest backup.</param>
/// <param name="NumbersToSkip">At least as many Lipa Numbers as were issued after the backup began.</param>
public sealed record RestorePlan(
    IBackupFiles Files, IBlobs? PayoutLog, string? Name = null, int? NumbersToSkip = null, bool HoldsPayouts = false);

public sealed record RestoreReport(Manifest Backup, IReadOnlyList<Payout> Replayed, int NumbersSkipped, CheckReport Books);

/// <summary>Fills empty tables from a backup, and allows for all that has happened since it was made.</summary>
[Service]
public sealed class Restore(
    WholeTables tables, Writer writer, PayoutLog log, PayoutReplay replay, WebhookIds webhookIds, NumberSupply numbers, BookCheck check,
    PayoutHold hold, Background background, Clock clock)
{
    public const int NumbersSkippedPerDay = 5000;

    public async Task<RestoreReport> RunAsync(RestorePlan plan, Watcher watcher)
    {
        await RefuseUnlessEmptyAsync();
        var manifest = await ReadThroughAsync(plan, watcher);
        await RefuseUnlessEmptyAsync();
        if (!await log.AwaitReplayAsync()) throw new BackupException("Another restore has begun in this storage.");

        var withJobs = await LoadAsync(plan.Files, manifest, watcher);
        var age = clock.RealNow > manifest.StartedAt ? clock.RealNow - manifest.StartedAt : TimeSpan.Zero;
        var skipped = plan.NumbersToSkip ?? NumbersSkippedPerDay * (age.Days + 1);
        await webhookIds.SkipAsync(age);
        await numbers.SkipAsync(skipped);
        if (plan.PayoutLog is null) await hold.BeginAsync("A restore", "Without the payout log, the books may pay the same money again.");
        else if (plan.HoldsPayouts) await hold.BeginAsync("A restore", "Old destinations and KYC decisions are in force again.");
        var replayed = plan.PayoutLog is null ? [] : await replay.RunAsync(plan.PayoutLog, watcher);
        foreach (var (index, partition) in withJobs.Index())
        {
            await writer.ChangeAsync(partition, SetAlarmAsync);
            watcher.Reached("Setting alarms", index + 1);
        }
        await background.DrainAsync();
        var books = await check.RunAsync(watcher);
        await log.EndReplayAsync();
        return new RestoreReport(manifest, replayed, skipped, books);
    }

    private async Task RefuseUnlessEmptyAsync()
    {
        foreach (var table in Enum.GetValues<Table>())
        {
            if (await tables.PartitionsAsync(table).AnyAsync())
                throw new BackupException($"This storage already holds data, in the {table} table: restore into an empty account.");
        }
    }

    /// <summary>Reads every byte that the restore will need, before it writes one.</summary>
    private async Task<Manifest> ReadThroughAsync(RestorePlan plan, Watcher watcher)
    {
        var name = plan.Name ?? (await Manifest.NamesAsync(plan.Files)).LastOrDefault()
            ?? throw new BackupException("No backup was found there.");
        var manifest = await Manifest.ReadAsync(plan.Files, name);
        var (count, format) = (0L, 0);
        await foreach (var row in manifest.Files.ToAsyncEnumerable().SelectMany(file => TableFile.ReadAsync(plan.Files, name, file)))
        {
            format = Math.Max(format, row.Format);
            watcher.Reached("Checking the backup", ++count);
        }
        if (format > Write.CurrentFormat) throw Manifest.Newer(name, $"has rows in format {format}");
        if (plan.PayoutLog is not null) await replay.CheckAsync(plan.PayoutLog, manifest, watcher);
        return manifest;
    }

    /// <summary>Gives the partitions that may have jobs.</summary>
    private async Task<HashSet<Partition>> LoadAsync(IBackupFiles files, Manifest manifest, Watcher watcher)
    {
        HashSet<Partition> withJobs = [], withHeads = [];
        foreach (var file in manifest.Files)
        {
            var (table, count, step) = (Enum.Parse<Table>(file.Table), 0L, $"Restoring {file.Table}");
            var loader = new RowLoader(tables, table);
            await foreach (var saved in TableFile.ReadAsync(files, manifest.Name, file))
            {
                var row = new Row(saved.Key, saved.Format, saved.Json ?? "", ETag: "");
                if (saved.Key == Head.RowKey && Stored.Readable<Head>(row) is { } head)
                {
                    withHeads.Add(new Partition(table, saved.Partition));
                    // The rest of its block of webhook ids may have been used since.
                    row = row with { Json = Stored.Json(head with { Alarm = null, Redo = null, NextWebhookId = 0 }) };
                }
                if (ScheduledJob.IsRowKey(saved.Key)) withJobs.Add(new Partition(table, saved.Partition));
                if (table == Table.Inbox) row = Inbox.PendingAgainSince(row, manifest.DoubtFrom);
                if (table == Table.Idempotency) row = IdempotentRequests.WithoutReplySince(row, manifest.DoubtFrom);
                await loader.AddAsync(saved.Json is null ? saved : saved with { Key = row.Key, Json = row.Json });
                watcher.Reached(step, ++count);
            }
            await loader.FinishAsync();
        }
        // Nobody can commit to a partition whose head is damaged.
        return [.. withJobs.Intersect(withHeads)];
    }

    private static async Task SetAlarmAsync(Transaction transaction)
    {
        if (await transaction.ReadCommittedAsync(KeyRange.Prefix(ScheduledJob.Prefix), 1) is not [var first]) return;
        transaction.Head = transaction.Head with { };
        transaction.Changes.Wake(ScheduledJob.DueAtOf(first.Key));
    }
}
