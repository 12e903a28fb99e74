using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>A backup and its log, read through to the last byte before anything is written or compared.</summary>
public sealed class ArchiveContents
{
    private ArchiveContents(RestoreSource source) => Source = source;

    public RestoreSource Source { get; }

    /// <summary>For each book, the hashes that the archive has for some of its entries.</summary>
    public Dictionary<string, Dictionary<long, string>> Hashes { get; private set; } = [];

    /// <summary>The partitions that may have jobs.</summary>
    internal HashSet<Partition> WithJobs { get; } = [];

    internal LogPlan? Log { get; private set; }

    public static async Task<ArchiveContents> ReadAsync(RestorePlan plan, WholeTables tables, Clock clock, Watcher watcher)
    {
        var contents = new ArchiveContents(await RestoreSource.ChooseAsync(plan.Files, plan.Logs, plan.Name, plan.Until));
        var source = contents.Source;
        var heads = source.Backup is { } manifest ? await contents.ReadBackupAsync(plan.Files, manifest, watcher) : [];
        // Nobody can commit to a partition whose head is damaged.
        contents.WithJobs.IntersectWith(heads.Keys);
        if (source.Ledger is { } ledger)
        {
            contents.Log = new LogPlan(new LogReader(plan.Logs!, tables, source, plan.Until, clock.RealNow), plan.Until);
            await contents.Log.ReadAsync(heads, source.Backup?.FinishedAt ?? ledger.At, watcher);
            contents.WithJobs.UnionWith(contents.Log.PartitionsWithHeads());
            contents.Hashes = contents.Log.Hashes;
        }
        foreach (var (partition, book) in heads.Where(one => one.Value.Book is not null).Select(one => (one.Key, one.Value.Book!)))
        {
            contents.Hashes.TryAdd(partition.Key, []);
            contents.Hashes[partition.Key][book.Sequence] = book.Hash;
        }
        return contents;
    }

    private async Task<Dictionary<Partition, Head>> ReadBackupAsync(IBackupFiles files, Manifest manifest, Watcher watcher)
    {
        var (heads, count, format) = (new Dictionary<Partition, Head>(), 0L, 0);
        foreach (var file in manifest.Files)
        {
            var table = Enum.Parse<Table>(file.Table);
            await foreach (var row in TableFile.ReadAsync(files, manifest.Name, file))
            {
                format = Math.Max(format, row.Format);
                watcher.Reached("Checking the backup", ++count);
                if (ScheduledJob.IsRowKey(row.Key)) WithJobs.Add(new(table, row.Partition));
                if (row.Key == Head.RowKey && format <= Write.CurrentFormat
                    && Stored.Readable<Head>(new Row(row.Key, row.Format, row.Json ?? "", "")) is { } head)
                {
                    heads[new(table, row.Partition)] = head;
                }
            }
        }
        return format > Write.CurrentFormat ? throw Manifest.Newer(manifest.Name, $"has rows in format {format}") : heads;
    }
}
