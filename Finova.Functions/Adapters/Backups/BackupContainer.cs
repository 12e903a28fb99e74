using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Finova.Core.Operations;

namespace Finova.Functions.Adapters;

/// <summary>Backups in the archive, or without one in the ledger's own storage account.</summary>
public sealed class BackupContainer(StorageClients clients) : IBackupFiles
{
    public const string Name = "backups";

    /// <summary>Small enough to cross a slow link within a call's time-out. A blob has 50,000 blocks, so a file may reach 48 GiB.</summary>
    private const int BlockBytes = 1 << 20;

    private readonly BlobContainerClient _container = clients.Blobs.GetBlobContainerClient(Name);

    public async Task<Stream> CreateAsync(string path)
    {
        var (blob, options) = (_container.GetBlobClient(path), new BlobOpenWriteOptions { BufferSize = BlockBytes });
        try
        {
            return await blob.OpenWriteAsync(overwrite: true, options);
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            await _container.CreateIfNotExistsAsync();
            return await blob.OpenWriteAsync(overwrite: true, options);
        }
    }

    public async Task<Stream?> OpenAsync(string path)
    {
        try
        {
            return await _container.GetBlobClient(path).OpenReadAsync(
                new BlobOpenReadOptions(allowModifications: false) { BufferSize = BlockBytes });
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    }

    public IAsyncEnumerable<string> ListAsync() => new StorageBlobs(clients.Blobs).ListAsync(Name, "");
}
