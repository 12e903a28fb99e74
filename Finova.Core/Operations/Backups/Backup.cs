using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>Saves every table while payments go on.</summary>
[Service]
public sealed class Backup(WholeTables tables, PartitionCopier copier, IBlobs blobs, PayoutLog payouts, Entropy entropy, Clock clock)
{
    /// <summary>
    /// Books are first. What a book needs from the rest is written before it, so their later copies hold all of that: a
    /// payment saved without its transid's claim would be booked twice. A table that is not named comes after these.
    /// </summary>
    private static readonly Table[] First = [Table.Books, Table.Accounts, Table.Claims, Table.Listings, Table.Platform, Table.Idempotency];

    /// <summary>These have no heads, so each is read in one scan. In any other table, each partition is asked for its head.</summary>
    private static readonly Table[] Headless = [Table.Claims, Table.Listings, Table.Idempotency, Table.Inbox, Table.Audit];

    /// <summary>Longer than any request or any difference between two instances' clocks.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(10);

    public async Task<Manifest> RunAsync(IBackupFiles files, Watcher watcher)
    {
        if (await tables.PatientlyAsync(payouts.IsAwaitingReplayAsync))
            throw new BackupException("This storage holds a restore that did not finish, so there is nothing sound to back up.");
        var (startedAt, doubtFrom) = (clock.RealNow, clock.Now - Margin);
        var name = $"{startedAt.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture)}-{entropy.Text(4)}";
        var loggedPayout = await blobs.ListAsync(PayoutLog.Container, "").FirstOrDefaultAsync();
        // A batch that is pending now may be done by the time the inbox is read, with its payment in no copied book.
        doubtFrom = await tables.PartitionsAsync(Table.Inbox)
            .SelectMany(shard => tables.ScanAsync(shard, KeyRange.Prefix(Inbox.PendingPrefix)).Take(1))
            .Select(row => new Stamp(row.Key[Inbox.PendingPrefix.Length..]).At).Append(doubtFrom).MinAsync();

        List<ManifestFile> saved = [];
        // A restore makes the alarms again from the jobs.
        foreach (var table in First.Union(Enum.GetValues<Table>()).Except([Table.Agenda]))
            saved.Add(await TableFile.WriteAsync(files, name, table, RowsOf(table), watcher));
        var manifest = new Manifest(Manifest.CurrentFormat, name, startedAt, doubtFrom, loggedPayout, saved);
        await manifest.WriteAsync(files);
        return manifest;
    }

    private IAsyncEnumerable<SavedRow> RowsOf(Table table) =>
        table == Table.Inbox ? tables.PartitionsAsync(table).SelectMany(InboxRowsOf)
        : Headless.Contains(table) ? tables.ScanAsync(table).Select(found => SavedRow.Of(found.Partition, found.Row))
        : tables.PartitionsAsync(table).SelectMany(copier.CopyAsync);

    /// <summary>
    /// Pending before done, against the order of the keys, so that a batch which moves between them is seen at least once.
    /// </summary>
    private IAsyncEnumerable<SavedRow> InboxRowsOf(Partition shard) =>
        new[] { new KeyRange(Inbox.PendingPrefix, KeyRange.End), new KeyRange("", Inbox.PendingPrefix) }.ToAsyncEnumerable()
            .SelectMany(range => tables.ScanAsync(shard, range)).Select(row => SavedRow.Of(shard, row));
}
