using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Tests.Adapters;
using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

/// <summary>One storage account, which a test can cut off.</summary>
public sealed class SimulatedAccount
{
    public MemoryStore Store { get; } = new();
    public SortedDictionary<string, byte[]> Blobs { get; } = new(StringComparer.Ordinal);
    public bool IsDown { get; set; }
    public bool IsBeingRestored { get; set; }

    public List<string> NamesIn(string container, string prefix = "") =>
        [.. Blobs.Keys.Where(path => path.StartsWith($"{container}/{prefix}", StringComparison.Ordinal)).Select(path =>
            path[(container.Length + 1)..])];

    public TablePage Page(Table table, string after, int limit, string continuation)
    {
        var rows = Store.Partitions().Where(partition => partition.Table == table && string.CompareOrdinal(partition.Key, after) > 0)
            .OrderBy(partition => partition.Key, StringComparer.Ordinal)
            .SelectMany(partition => Store.Rows(partition).Select(row => (Partition: partition, Row: row)))
            .Where(one => string.CompareOrdinal($"{one.Partition.Key}\0{one.Row.Key}", continuation) > 0).Take(limit).ToList();
        return new(rows, rows.Count == limit ? $"{rows[^1].Partition.Key}\0{rows[^1].Row.Key}" : null);
    }
}

/// <summary>One instance's way to the archive. It takes time, and fails only while the archive is down.</summary>
public sealed class ArchiveWire(World world, Wires wires) : IArchive, IBackupFiles
{
    private const string Backups = "backups";

    private SimulatedAccount Archive => world.Archive;

    public Task WriteAsync(string container, string name, byte[] content) =>
        CallAsync(() => Archive.Blobs[$"{container}/{name}"] = content);

    public Task AddAsync(string container, string name, byte[] content) =>
        CallAsync(() => Archive.Blobs.TryAdd($"{container}/{name}", content));

    public Task DeleteAsync(string container, string name)
    {
        Assert.Equal(ArchiveNames.Waiting, container);
        return CallAsync(() => Archive.Blobs.Remove($"{container}/{name}"));
    }

    public Task<byte[]> ReadAsync(string container, string name) => CallAsync(() => Archive.Blobs.GetValueOrDefault($"{container}/{name}"));

    public async IAsyncEnumerable<string> ListAsync(string container, string prefix)
    {
        foreach (var name in await CallAsync(() => Archive.NamesIn(container, prefix))) yield return name;
    }

    public Task<Stream> CreateAsync(string path) =>
        Task.FromResult<Stream>(new Upload(bytes => Archive.Blobs[$"{Backups}/{path}"] = bytes));

    public async Task<Stream> OpenAsync(string path) => await ReadAsync(Backups, path) is { } bytes ? new MemoryStream(bytes) : null;

    public IAsyncEnumerable<string> ListAsync() => ListAsync(Backups, "");

    private Task<T> CallAsync<T>(Func<T> apply) => wires.CallSurelyAsync(apply, Archive.IsDown);

    private sealed class Upload(Action<byte[]> save) : MemoryStream
    {
        protected override void Dispose(bool disposing)
        {
            save(ToArray());
            base.Dispose(disposing);
        }
    }
}
