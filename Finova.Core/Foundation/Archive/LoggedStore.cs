namespace Finova.Core.Foundation;

/// <summary>Logs the rows that have no head. <see cref="Committer"/> logs the rest itself.</summary>
internal sealed class LoggedStore(PlainStorage plain, ChangeLog log) : IStore
{
    public Task<Row?> ReadAsync(Partition partition, string key) => plain.Store.ReadAsync(partition, key);

    public Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string? continuation) =>
        plain.Store.ReadPageAsync(partition, range, limit, continuation);

    public Task<IReadOnlyList<string>?> CommitOnceAsync(Partition partition, IReadOnlyList<Write> writes) =>
        plain.Store.CommitOnceAsync(partition, writes);

    public async Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        if (writes.Count == 0 || IsLeftOut(partition, writes[0])) return await plain.Store.CommitAsync(partition, writes);
        await log.LedgerAsync();
        if (partition.Table == Table.Inbox && writes is [{ Kind: WriteKind.Insert }])
        {
            // A notification has a key of its own, so it can go to both accounts at once.
            log.NoteFact(partition, writes);
            var (storing, logging) = (plain.Store.CommitAsync(partition, writes), log.TryFlushAsync());
            await Task.WhenAll(storing, logging);
            return await storing;
        }

        var etags = await plain.Store.CommitAsync(partition, writes);
        if (etags is not null) log.NoteFact(partition, writes);
        else if (writes is [{ Kind: not WriteKind.Delete } lost]) await NoteWinnerAsync(partition, lost);
        // These few rows, such as the hold on payouts, are followed by no commit that would carry them along.
        if (partition.Table == Table.Platform) await log.TryFlushAsync();
        return etags;
    }

    /// <summary>
    /// A restore makes alarms again. It needs no ticket and no redo row. And an idempotency key that was let go is safer kept.
    /// </summary>
    private static bool IsLeftOut(Partition partition, Write first) =>
        partition.Table == Table.Agenda || partition == LedgerName.Home
        || first.Key == Head.RowKey || Turn.IsTicket(first.Key) || first.Key.StartsWith(Redo.Prefix, StringComparison.Ordinal)
        || (partition.Table == Table.Idempotency && first.Kind == WriteKind.Delete);

    /// <summary>The caller will build on the row that is there, whose writer may have died before logging it.</summary>
    private async Task NoteWinnerAsync(Partition partition, Write lost)
    {
        if (await plain.Store.ReadAsync(partition, lost.Key) is { } row)
            log.NoteFact(partition, [lost with { Json = row.Json, Format = row.Format }]);
    }
}
