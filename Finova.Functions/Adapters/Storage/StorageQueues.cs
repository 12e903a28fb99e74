using System.Collections.Concurrent;
using System.Text;
using Azure;
using Azure.Storage.Queues;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <summary>
/// Azure Queue Storage. A queue is made by its first message. Messages are base64, as host.json tells the queue trigger
/// to expect, so the service client must add no encoding of its own.
/// </summary>
public sealed class StorageQueues(QueueServiceClient service) : IQueues
{
    private const string QueueNotFound = "QueueNotFound";

    private readonly ConcurrentDictionary<string, QueueClient> _queues = new();

    public async Task SendAsync(string queue, string text, TimeSpan delay = default)
    {
        try
        {
            var wholeSeconds = TimeSpan.FromSeconds(Math.Ceiling(delay.TotalSeconds));
            await SendOrCreateAsync(Client(queue), Convert.ToBase64String(Encoding.UTF8.GetBytes(text)), wholeSeconds);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(queue, error);
        }
    }

    public async Task<int> CountAsync(string queue)
    {
        try
        {
            return (await Client(queue).GetPropertiesAsync()).Value.ApproximateMessagesCount;
        }
        catch (RequestFailedException error) when (error.ErrorCode is QueueNotFound)
        {
            return 0;
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(queue, error);
        }
    }

    private static async Task SendOrCreateAsync(QueueClient client, string message, TimeSpan delay)
    {
        try
        {
            await client.SendMessageAsync(message, visibilityTimeout: delay);
        }
        catch (RequestFailedException error) when (error.ErrorCode is QueueNotFound)
        {
            await client.CreateIfNotExistsAsync();
            await client.SendMessageAsync(message, visibilityTimeout: delay);
        }
    }

    private QueueClient Client(string queue) => _queues.GetOrAdd(queue, service.GetQueueClient);

    private static UnavailableException Unavailable(string queue, Exception error) => new($"The {queue} queue is unavailable.", error);
}
