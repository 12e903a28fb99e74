namespace Finova.Core.Foundation;

/// <summary>
/// Lists across books. A pointer is written before its row is committed and the row is read through it, so a list is never
/// behind, and a pointer whose row never came, or no longer matches, is passed over.
/// </summary>
[Service]
public sealed class Lists(IStore store)
{
    /// <summary>A filter that matches little ends its page early, with a cursor, rather than read the whole history.</summary>
    private const int MaxRowsExamined = 1000;

    private readonly Batcher<Partition, Listing, Done> _additions = new(async (partition, listings) =>
    {
        await store.CommitAsync(partition,
            [.. listings.DistinctBy(l => l.RowKey).Select(l => new Write(WriteKind.Upsert, l.RowKey, Stored.Json(l.Target)))]);
        return default;
    }, StoreLimits.MaxWrites);

    public Task<Page<T>> PageAsync<T>(ListName list, PageQuery query, Func<T, bool>? matches = null) where T : class, IListed =>
        PageAsync(new Partition(Table.Listings, list.Owner), list.Name + ":", query, matches, row =>
        {
            var target = row.As<RowAddress>();
            return list.Reach?.Has(target.Partition) == false ? Task.FromResult<T?>(null)
                : store.ReadAsync<T>(target.Partition, target.Key);
        });

    /// <summary>Pages through rows that are themselves keyed newest first, as those of a book are.</summary>
    public Task<Page<T>> PageAsync<T>(Partition partition, string prefix, PageQuery query, Func<T, bool>? matches = null) where T : class,
    IListed =>
        PageAsync(partition, prefix, query, matches, row => Task.FromResult<T?>(row.As<T>()));

    /// <summary>
    /// A table reads in one direction only. So this reads every pointer, a thousand at a time, and then only the rows taken.
    /// </summary>
    public async IAsyncEnumerable<T> OldestFirstAsync<T>(ListName list) where T : class
    {
        var targets = await store.ScanAsync(new Partition(Table.Listings, list.Owner), KeyRange.Prefix(list.Name + ":"))
            .Select(row => row.As<RowAddress>()).Distinct().Reverse().ToListAsync();
        foreach (var some in targets.Chunk(50))
        {
            var rows = await Task.WhenAll(some.Select(target => store.ReadAsync<T>(target.Partition, target.Key)));
            foreach (var row in rows.OfType<T>()) yield return row;
        }
    }

    /// <summary>The newest pointers of a list, whose rows may be of several kinds, or may never have come.</summary>
    public async Task<List<RowAddress>> TargetsAsync(ListName list, int limit) =>
        (await store.ReadRangeAsync(new Partition(Table.Listings, list.Owner), KeyRange.Prefix(list.Name + ":"), limit))
        .ConvertAll(row => row.As<RowAddress>());

    /// <summary>Follows a list's pages to its end.</summary>
    public static async IAsyncEnumerable<T> AllAsync<T>(PageQuery query, Func<Task<Page<T>>> readPage)
    {
        do
        {
            var page = await readPage();
            foreach (var item in page.Data) yield return item;
            query.Cursor = page.NextCursor is { } next ? Cursor.Restore(next) : null;
        }
        while (query.Cursor is not null);
    }

    internal Task AddAsync(IEnumerable<Listing> listings) =>
        Task.WhenAll(listings.Select(listing => _additions.AddAsync(listing.Partition, listing)));

    internal Task RemoveAsync(IEnumerable<Listing> listings) =>
        Task.WhenAll(listings.Select(listing => store.DeleteAsync(listing.Partition, listing.RowKey)));

    private static KeyRange RangeOf(string prefix, PageQuery query, string? after)
    {
        var newest = query.To is { } to ? Base32.Invert(Stamp.Prefix(EastAfrica.StartOf(to.AddDays(1)).AddMilliseconds(-1))) : "";
        var oldest = query.From is { } from ? Base32.Invert(Stamp.Prefix(EastAfrica.StartOf(from))) : "";
        var start = after is not null && string.CompareOrdinal(after, newest) >= 0 ? after + "!" : newest;
        return new KeyRange(prefix + start, prefix + oldest + KeyRange.End);
    }

    private async Task<Page<T>> PageAsync<T>(
        Partition partition, string prefix, PageQuery query, Func<T, bool>? matches, Func<Row, Task<T?>> load)
        where T : class, IListed
    {
        List<T> items = [];
        var after = query.Cursor?.Position;
        // One more than a page tells whether there is another page. Each further read takes twice as many.
        for (int examined = 0, wanted = query.Size + 1; examined < MaxRowsExamined; examined += wanted, wanted = Math.Min(wanted * 2, 200))
        {
            var rows = await store.ReadRangeAsync(partition, RangeOf(prefix, query, after), wanted);
            foreach (var (row, item) in rows.Zip(await Task.WhenAll(rows.Select(load))))
            {
                var position = row.Key[prefix.Length..];
                if (item is not null && position.StartsWith(item.Stamp.Descending, StringComparison.Ordinal)
                    && item.Stamp != items.LastOrDefault()?.Stamp && matches?.Invoke(item) != false)
                {
                    if (items.Count == query.Size) return new(items, new Cursor(items[^1].Stamp.Descending + ":~").ToString());
                    items.Add(item);
                }
                after = position;
            }
            if (rows.Count < wanted) return new(items, null);
        }
        return new(items, new Cursor(after!).ToString());
    }
}
