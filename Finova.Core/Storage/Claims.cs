namespace Finova.Core.Storage;

/// <summary>What is unique across books is first claimed here. The first value stands, and every later caller gets it.</summary>
public sealed class Claims(IStore store)
{
    public async Task<T> ClaimAsync<T>(string kind, string name, T value) where T : class
    {
        var (partition, key) = Address(kind, name);
        if (await store.CommitAsync(partition, [new Write(WriteKind.Insert, key, Stored.Json(value))]) is not null) return value;
        return await FindAsync<T>(kind, name) ?? throw new UnavailableException("A claim conflicted, and then could not be read.");
    }

    public Task<T?> FindAsync<T>(string kind, string name) where T : class
    {
        var (partition, key) = Address(kind, name);
        return store.ReadAsync<T>(partition, key);
    }

    /// <summary>Replaces a claim that its holder can no longer use, unless someone else has already.</summary>
    public async Task TakeOverAsync<T>(string kind, string name, T abandoned, T value) where T : class
    {
        var (partition, key) = Address(kind, name);
        if (await store.ReadAsync(partition, key) is { } row && row.As<T>().Equals(abandoned))
            await store.CommitAsync(partition, [new Write(WriteKind.Replace, key, Stored.Json(value), row.ETag)]);
    }

    private static (Partition Partition, string Key) Address(string kind, string name)
    {
        var hash = Base32.Hash(name);
        return (new Partition(Table.Claims, hash[..3]), $"{kind}:{hash}");
    }
}
