namespace Finova.Core.Foundation;

/// <summary>Point reads of a row that many want at once. Each caller gets a read that began after it asked, so none is stale.</summary>
[Service]
public sealed class SharedReads(IStore store)
{
    private readonly Batcher<(Partition Partition, string Key), Done, Row?> _reads =
        new((row, _) => store.ReadAsync(row.Partition, row.Key), int.MaxValue);

    public async Task<T?> ReadAsync<T>(Partition partition, string key) where T : class =>
        (await _reads.AddAsync((partition, key), default))?.As<T>();
}
