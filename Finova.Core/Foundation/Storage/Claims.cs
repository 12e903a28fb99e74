namespace Finova.Core.Foundation;

/// <summary>What is unique across books is first claimed here. The first value stands, and every later caller gets it.</summary>
[Service]
public sealed class Claims(IStore store)
{
    private readonly Batcher<Partition, Write, bool> _together =
        new(async (partition, writes) => writes.DistinctBy(write => write.Key).Count() == writes.Count
            && await store.CommitAsync(partition, writes) is not null, StoreLimits.MaxWrites);

    /// <param name="group">Names that share one are stored side by side, so that many claimed at once take one commit.</param>
    public async Task<T> ClaimAsync<T>(string kind, string name, T value, string? group = null) where T : class
    {
        var (partition, key) = Address(kind, name, group);
        var insert = new Write(WriteKind.Insert, key, Stored.Json(value));
        if (group is not null && await _together.AddAsync(partition, insert)) return value;
        if (await store.CommitAsync(partition, [insert]) is not null) return value;
        return await FindAsync<T>(kind, name, group) ?? throw new UnavailableException("A claim conflicted, and then could not be read.");
    }

    public Task<T?> FindAsync<T>(string kind, string name, string? group = null) where T : class
    {
        var (partition, key) = Address(kind, name, group);
        return store.ReadAsync<T>(partition, key);
    }

    /// <summary>For many names of one group, a pass over the group is cheaper than a read for each.</summary>
    public async IAsyncEnumerable<(string Name, T Value)> FindAllAsync<T>(string kind, IReadOnlyList<string> names, string group) where T
        : class
    {
        const int MostReadOneByOne = 25;
        var (partition, wanted) = (Address(kind, "", group).Partition, names.ToDictionary(name => Address(kind, name, group).Key));
        var rows = names.Count > MostReadOneByOne ? store.ScanAsync(partition, KeyRange.Prefix(kind + ":"))
            : (await Task.WhenAll(wanted.Keys.Select(key => store.ReadAsync(partition, key)))).OfType<Row>().ToAsyncEnumerable();
        await foreach (var row in rows)
        {
            if (wanted.TryGetValue(row.Key, out var name)) yield return (name, row.As<T>());
        }
    }

    /// <summary>Replaces a claim that its holder can no longer use, unless someone else has already.</summary>
    public async Task TakeOverAsync<T>(string kind, string name, T abandoned, T value, string? group = null) where T : class
    {
        var (partition, key) = Address(kind, name, group);
        if (await store.ReadAsync(partition, key) is { } row && row.As<T>().Equals(abandoned))
            await store.CommitAsync(partition, [new Write(WriteKind.Replace, key, Stored.Json(value), row.ETag)]);
    }

    private static (Partition Partition, string Key) Address(string kind, string name, string? group) =>
        (new Partition(Table.Claims, Base32.Hash(group ?? name)[..3]), $"{kind}:{Base32.Hash(name)}");
}
