using System.Text;
using Azure;
using Azure.Storage.Queues;
using Azure.Storage.Queues.Models;
using Finova.Core.Foundation;
using Finova.Functions.Adapters;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Finova.Local.Triggers;

/// <summary>Feeds one queue to its trigger, as the Functions host does.</summary>
internal sealed class QueuePump(
    Function<QueueTriggerAttribute> function,
    StorageClients storage,
    QueueSettings settings,
    Doorbells doorbells,
    Clock clock,
    IServiceProvider services,
    ILogger<QueuePump> log)
{
    private static readonly TimeSpan ShortestPoll = TimeSpan.FromMilliseconds(20);

    // The host hides a message for ten minutes. A short lease, renewed, lets a killed runner's messages come back in seconds.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(6);

    private readonly QueueClient _queue = storage.Queues.GetQueueClient(function.Trigger.QueueName);
    private bool _storageIsDown;

    private bool IsPoisonQueue => _queue.Name.EndsWith(QueueNames.PoisonSuffix, StringComparison.Ordinal);

    /// <summary>Ends after <paramref name="stopping"/>, when the messages in hand are done.</summary>
    public async Task RunAsync(CancellationToken stopping)
    {
        List<Task> working = [];
        var poll = ShortestPoll;
        while (!stopping.IsCancellationRequested)
        {
            working.RemoveAll(task => task.IsCompleted);
            if (working.Count > settings.NewBatchThreshold)
            {
                await Task.WhenAny(working);
            }
            else if (await ReceiveAsync() is { Length: > 0 } batch)
            {
                working.AddRange(batch.Select(message => Task.Run(() => HandleAsync(message), CancellationToken.None)));
                poll = ShortestPoll;
            }
            else
            {
                await doorbells.WaitAsync(_queue.Name, poll, stopping);
                poll = poll * 2 < settings.MaxPollingInterval ? poll * 2 : settings.MaxPollingInterval;
            }
        }

        await Task.WhenAll(working);
    }

    private async Task<QueueMessage[]> ReceiveAsync()
    {
        try
        {
            QueueMessage[] batch = [];
            try
            {
                batch = await _queue.ReceiveMessagesAsync(settings.BatchSize, Lease);
            }
            catch (RequestFailedException missing) when (missing.ErrorCode == QueueErrorCode.QueueNotFound)
            {
                await _queue.CreateIfNotExistsAsync();
            }

            _storageIsDown = false;
            return batch;
        }
        catch (Exception failure)
        {
            if (!_storageIsDown)
                log.LogWarning("Queue {Queue} cannot be read, and is being tried again: {Reason}", _queue.Name, failure.Reason);
            _storageIsDown = true;
            return [];
        }
    }

    private async Task HandleAsync(QueueMessage message)
    {
        var succeeded = InvokeAsync(message);
        try
        {
            var receipt = await KeepHiddenAsync(message, until: succeeded);
            if (await succeeded)
            {
                await _queue.DeleteMessageAsync(message.MessageId, receipt);
            }
            else if (message.DequeueCount >= settings.MaxDequeueCount && !IsPoisonQueue)
            {
                var poison = storage.Queues.GetQueueClient(_queue.Name + QueueNames.PoisonSuffix);
                await poison.CreateIfNotExistsAsync();
                await poison.SendMessageAsync(message.Body);
                await _queue.DeleteMessageAsync(message.MessageId, receipt);
                doorbells.Ring(poison.Name);
            }
            else
            {
                var wait = TimeSpan.FromSeconds(Math.Ceiling(clock.Scaled(settings.VisibilityTimeout).TotalSeconds));
                await _queue.UpdateMessageAsync(message.MessageId, receipt, visibilityTimeout: wait);
            }
        }
        catch (Exception failure)
        {
            log.LogWarning("A message on queue {Queue} will come again: {Reason}", _queue.Name, failure.Reason);
            await succeeded;
        }
    }

    private async Task<bool> InvokeAsync(QueueMessage message)
    {
        try
        {
            // Decoded here and not by the client, which would fail a whole batch for one bad message.
            var isBase64 = settings.MessageEncoding == QueueMessageEncoding.Base64;
            var text = isBase64 ? Encoding.UTF8.GetString(Convert.FromBase64String(message.MessageText)) : message.MessageText;
            await function.InvokeAsync(services, text);
            return true;
        }
        catch (Exception failure)
        {
            log.FunctionFailed(function.Name, failure);
            return false;
        }
    }

    /// <summary>Gives the message's latest pop receipt, which changes with each renewal.</summary>
    private async Task<string> KeepHiddenAsync(QueueMessage message, Task until)
    {
        var receipt = message.PopReceipt;
        while (true)
        {
            await until.WaitAsync(Lease / 2).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (until.IsCompleted)
                return receipt;
            receipt = (await _queue.UpdateMessageAsync(message.MessageId, receipt, visibilityTimeout: Lease)).Value.PopReceipt;
        }
    }
}
