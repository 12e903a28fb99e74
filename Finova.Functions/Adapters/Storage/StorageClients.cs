using Azure.Core;
using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Azure.Storage.Blobs;
using Azure.Storage.Queues;
using Finova.Core.Ledger;

namespace Finova.Functions.Adapters;

/// <summary>The clients of one storage account. Making them sends nothing, and every call has a time-out.</summary>
public sealed record StorageClients(TableServiceClient Tables, QueueServiceClient Queues, BlobServiceClient Blobs)
{
    /// <summary>
    /// The SDK opens a connection for every call in flight. In a burst, hundreds of new ones time out before they are accepted.
    /// </summary>
    private static readonly HttpClientTransport Pool =
        new(new SocketsHttpHandler
        {
            MaxConnectionsPerServer = 64,
            // So that a busy instance follows a change in DNS, as after a failover.
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            AllowAutoRedirect = false,
            UseCookies = false,
        });

    public static StorageClients FromConnectionString(string connectionString) => new(
        new TableServiceClient(connectionString, Bounded(new TableClientOptions { Transport = Pool })),
        new QueueServiceClient(connectionString, Bounded(new QueueClientOptions { Transport = Pool })),
        new BlobServiceClient(connectionString, Bounded(new BlobClientOptions { Transport = Pool })));

    public static StorageClients FromAccount(string accountName, TokenCredential credential) => new(
        new TableServiceClient(Endpoint(accountName, "table"), credential, Bounded(new TableClientOptions { Transport = Pool })),
        new QueueServiceClient(Endpoint(accountName, "queue"), credential, Bounded(new QueueClientOptions { Transport = Pool })),
        new BlobServiceClient(Endpoint(accountName, "blob"), credential, Bounded(new BlobClientOptions { Transport = Pool })));

    /// <summary>Replaces the SDK's patience, which runs to minutes, so that an outage gives a prompt 500.</summary>
    public static T Bounded<T>(T options) where T : ClientOptions
    {
        options.RetryPolicy = new BriefRetryPolicy();
        options.Retry.NetworkTimeout = BriefRetryPolicy.TryTimeout;
        return options;
    }

    private static Uri Endpoint(string accountName, string service) => new($"https://{accountName}.{service}.core.windows.net/");
}
