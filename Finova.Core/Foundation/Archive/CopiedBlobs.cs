namespace Finova.Core.Foundation;

/// <summary>Keeps the logs in the archive, and copies the ledger's files to it.</summary>
internal sealed class CopiedBlobs(PlainStorage plain, IArchive archive, ChangeLog log) : IBlobs
{
    public async Task WriteAsync(string container, string name, byte[] content)
    {
        if (ArchiveNames.Logs.Contains(container))
        {
            await archive.AddAsync(container, name, content);
            return;
        }
        await plain.Blobs.WriteAsync(container, name, content);
        if (ArchiveNames.Copied.Contains(container))
            await log.SendAsync(container, name, toKeep: null, to => to.WriteAsync(container, name, content));
    }

    public Task<byte[]?> ReadAsync(string container, string name) => HomeOf(container).ReadAsync(container, name);

    public IAsyncEnumerable<string> ListAsync(string container, string prefix) => HomeOf(container).ListAsync(container, prefix);

    private IBlobs HomeOf(string container) => ArchiveNames.Logs.Contains(container) ? archive : plain.Blobs;
}
