namespace Finova.Core.Foundation;

/// <summary>Spreads a table that every instance writes to over a few partitions. The count is part of the stored format.</summary>
public static class Shards
{
    private const int Count = 4;

    public static Partition Of(Table table, Stamp id) => Numbered(table, Base32.Alphabet.IndexOf(id.Value[^1]) % Count);

    public static IEnumerable<Partition> All(Table table) => Enumerable.Range(0, Count).Select(shard => Numbered(table, shard));

    public static async Task<List<Row>> ReadAsync(IStore store, Table table, KeyRange range, int limitPerShard)
    {
        var shards = await Task.WhenAll(All(table).Select(shard => store.ReadRangeAsync(shard, range, limitPerShard)));
        return [.. shards.SelectMany(rows => rows).OrderBy(row => row.Key, StringComparer.Ordinal)];
    }

    private static Partition Numbered(Table table, int shard) => new(table, $"shard-{shard}");
}
