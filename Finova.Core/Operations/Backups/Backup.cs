using System.Globalization;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Saves every table while payments go on, in steps of about a minute. Any step can be taken by another process.</summary>
[Service]
public sealed class Backup(
    WholeTables tables, ITableScan scan, PartitionCopier copier, IBlobs blobs, PayoutLog payouts, ChangeLog changes, Entropy entropy,
    Clock clock)
{
    public const int RowsPerStep = 200_000;

    /// <summary>Longer than any request or any difference between two instances' clocks.</summary>
    public static readonly TimeSpan Margin = TimeSpan.FromMinutes(10);

    private const string ProgressFile = "/progress-";

    private static readonly TimeSpan StepLasts = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Books are first. What a book needs from the rest is written before it, so their later copies hold all of that: a
    /// payment saved without its transid's claim would be booked twice. A restore makes the alarms again from the jobs.
    /// </summary>
    private static readonly Table[] Stages =
    [
        .. new[] { Table.Books, Table.Accounts, Table.Claims, Table.Listings, Table.Platform, Table.Idempotency }
            .Union(Enum.GetValues<Table>()).Except([Table.Agenda]),
    ];

    /// <summary>These have no heads, so each is read in one scan. In any other table, each partition is asked for its head.</summary>
    private static readonly Table[] Headless = [Table.Claims, Table.Listings, Table.Idempotency, Table.Inbox, Table.Audit];

    /// <param name="resumed">The name of a backup that was cut off.</param>
    public async Task<Manifest> RunAsync(IBackupFiles files, Watcher watcher, string? resumed = null, int rowsPerStep = RowsPerStep)
    {
        var progress = resumed is null ? await BeginAsync() : await ResumeAsync(files, resumed);
        while (progress.SoFar.FinishedAt is null) progress = await StepAsync(files, progress, watcher, rowsPerStep);
        return progress.SoFar;
    }

    public async Task<BackupProgress> BeginAsync()
    {
        if (await tables.PatientlyAsync(payouts.IsAwaitingReplayAsync))
            throw new BackupException("This storage holds a restore that did not finish, so there is nothing sound to back up.");
        var ledger = await changes.LedgerAsync();
        var (startedAt, doubtFrom) = (clock.RealNow, clock.Now - Margin);
        var name = $"{startedAt.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture)}-{entropy.Text(4)}";
        var loggedPayout = await blobs.ListAsync(PayoutLog.Container, "").FirstOrDefaultAsync();
        // A batch that is pending now may be done by the time the inbox is read, with its payment in no copied book.
        doubtFrom = await Shards.All(Table.Inbox).ToAsyncEnumerable()
            .SelectMany(shard => tables.ScanAsync(shard, KeyRange.Prefix(Inbox.PendingPrefix)).Take(1))
            .Select(row => new Stamp(row.Key[Inbox.PendingPrefix.Length..]).At).Append(doubtFrom).MinAsync();
        return new(new Manifest(Manifest.CurrentFormat, name, startedAt, doubtFrom, loggedPayout, []) { Ledger = ledger?.Name });
    }

    public static async Task<BackupProgress> ResumeAsync(IBackupFiles files, string name)
    {
        var latest = await files.ListAsync().Where(path => path.StartsWith(name + ProgressFile, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal).LastOrDefaultAsync();
        using var text = new StreamReader((latest is null ? null : await files.OpenAsync(latest)) ?? Stream.Null);
        return Stored.Readable<BackupProgress>(new Row(name, Write.CurrentFormat, await text.ReadToEndAsync(), ""))
            ?? throw new BackupException($"Backup {name} has no step to go on from: begin a new one.");
    }

    /// <summary>The backup has ended once the result has a finishing time.</summary>
    public async Task<BackupProgress> StepAsync(IBackupFiles files, BackupProgress progress, Watcher watcher, int rows = RowsPerStep)
    {
        var (step, name) = (new BackupStep(progress, rows, clock.RealNow + StepLasts, clock), progress.SoFar.Name);
        while (!step.IsCut && step.Progress.Stage < Stages.Length)
        {
            // A step that died may have left a file, so later steps never use a name twice.
            var table = Stages[step.Progress.Stage];
            var fileName = progress.Steps == 0 ? null : FormattableString.Invariant($"{table}-{progress.Steps:D4}-{entropy.Text(4)}");
            var file = await TableFile.WriteAsync(files, name, table, fileName, RowsOf(table, step).Select(step.Count), watcher);
            var soFar = step.Progress.SoFar with { Files = [.. step.Progress.SoFar.Files, file] };
            step.Progress = step.IsCut ? step.Progress with { SoFar = soFar } : new(soFar, progress.Steps, step.Progress.Stage + 1);
        }

        progress = step.Progress with { Steps = progress.Steps + 1 };
        if (step.IsCut)
        {
            await using var saved = await files.CreateAsync(
                FormattableString.Invariant($"{name}{ProgressFile}{progress.Steps:D4}-{entropy.Text(4)}.json"));
            await saved.WriteAsync(Encoding.UTF8.GetBytes(Stored.Json(progress)));
            return progress;
        }
        progress = progress with { SoFar = progress.SoFar with { FinishedAt = clock.RealNow } };
        await progress.SoFar.WriteAsync(files);
        return progress;
    }

    private IAsyncEnumerable<SavedRow> RowsOf(Table table, BackupStep step) =>
        Headless.Contains(table) ? HeadlessRowsAsync(table, step) : PartitionRowsAsync(table, step);

    private async IAsyncEnumerable<SavedRow> HeadlessRowsAsync(Table table, BackupStep step)
    {
        // Pending before done, against the order of the keys, so that a batch which moves between them is seen at least once.
        foreach (var shard in table == Table.Inbox && step.Progress.Continuation is null ? Shards.All(table) : [])
        {
            await foreach (var row in tables.ScanAsync(shard, KeyRange.Prefix(Inbox.PendingPrefix))) yield return SavedRow.Of(shard, row);
        }
        do
        {
            var page = await tables.PatientlyAsync(() =>
                scan.ReadPageAsync(table, null, StoreLimits.MaxPageRows, step.Progress.Continuation));
            foreach (var (partition, row) in page.Rows) yield return SavedRow.Of(partition, row);
            step.Progress = step.Progress with { Continuation = page.Continuation };
            step.IsCut = page.Continuation is not null && step.IsSpent;
        }
        while (step.Progress.Continuation is not null && !step.IsCut);
    }

    private async IAsyncEnumerable<SavedRow> PartitionRowsAsync(Table table, BackupStep step)
    {
        var partitions = step.Progress.Paused is { } paused
            ? tables.PartitionsAsync(table, paused.Partition).Prepend(new(table, paused.Partition))
            : tables.PartitionsAsync(table, step.Progress.Done);
        await foreach (var partition in partitions.Where(partition => partition != LedgerName.Home))
        {
            if (step.IsCut = step.IsSpent && step.Progress.Paused is null) yield break;
            await foreach (var row in copier.CopyAsync(partition, step)) yield return row;
            if (step.IsCut) yield break;
            step.Progress = step.Progress with { Done = partition.Key, Paused = null };
        }
    }
}
