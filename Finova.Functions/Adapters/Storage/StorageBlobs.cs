using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <summary>A container is made on its first write. Until then it reads as empty.</summary>
public sealed class StorageBlobs(BlobServiceClient service) : IArchive
{
    public Task WriteAsync(string container, string name, byte[] content) =>
        CallAsync(() => UploadAsync(container, name, content, overwrite: true));

    public Task AddAsync(string container, string name, byte[] content) => CallAsync(async () =>
    {
        try
        {
            return await UploadAsync(container, name, content, overwrite: false);
        }
        catch (RequestFailedException error) when (
            error.ErrorCode is "BlobAlreadyExists" or "BlobImmutableDueToPolicy" or "ConditionNotMet")
        {
            return default;
        }
    });

    public Task DeleteAsync(string container, string name) =>
        CallAsync(() => service.GetBlobContainerClient(container).DeleteBlobIfExistsAsync(name));

    public Task<byte[]?> ReadAsync(string container, string name) =>
        OrNullAsync(async () =>
            (await service.GetBlobContainerClient(container).GetBlobClient(name).DownloadContentAsync()).Value.Content.ToArray());

    public async IAsyncEnumerable<string> ListAsync(string container, string prefix)
    {
        string? continuation = null;
        do
        {
            var page = await OrNullAsync(async () =>
                await service.GetBlobContainerClient(container).GetBlobsAsync(new GetBlobsOptions { Prefix = prefix }).AsPages(continuation)
                    .FirstAsync());
            foreach (var blob in page?.Values ?? []) yield return blob.Name;
            continuation = page?.ContinuationToken;
        }
        while (!string.IsNullOrEmpty(continuation));
    }

    private async Task<Done> UploadAsync(string container, string name, byte[] content, bool overwrite)
    {
        var client = service.GetBlobContainerClient(container);
        try
        {
            await client.GetBlobClient(name).UploadAsync(new BinaryData(content), overwrite);
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.ContainerNotFound)
        {
            await client.CreateIfNotExistsAsync();
            await client.GetBlobClient(name).UploadAsync(new BinaryData(content), overwrite);
        }
        return default;
    }

    private static Task<T?> OrNullAsync<T>(Func<Task<T>> read) where T : class => CallAsync<T?>(async () =>
    {
        try
        {
            return await read();
        }
        catch (RequestFailedException error) when (error.Status == 404)
        {
            return null;
        }
    });

    private static async Task<T> CallAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw new UnavailableException("Blob storage did not answer.", error);
        }
    }
}
