using System.Text.Json.Nodes;
using Azure.Storage.Queues;
using Finova.Functions.Adapters;

namespace Finova.Tests.Adapters;

[Collection(nameof(Emulator))]
public sealed class StorageQueuesTests(Emulator emulator)
{
    private readonly StorageQueues _queues = new(emulator.Clients.Queues);
    private readonly string _name = $"queue-{Guid.NewGuid():N}";

    [Fact]
    public async Task A_missing_queue_counts_as_empty_and_is_made_by_its_first_messages()
    {
        Assert.Equal(0, await _queues.CountAsync(_name));
        await Task.WhenAll(Enumerable.Range(0, 5).Select(n => _queues.SendAsync(_name, $"{n}")));
        Assert.Equal(5, await _queues.CountAsync(_name));
    }

    [Fact]
    public async Task A_message_reads_back_in_the_encoding_that_host_json_names()
    {
        var host = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "host.json")));
        var encoding = Enum.Parse<QueueMessageEncoding>((string)host["extensions"]["queues"]["messageEncoding"], ignoreCase: true);
        await _queues.SendAsync(_name, """{"id":"<é&💰>"}""");

        var trigger = new QueueClient(emulator.ConnectionString, _name, new QueueClientOptions { MessageEncoding = encoding });
        Assert.Equal("""{"id":"<é&💰>"}""", (await trigger.ReceiveMessageAsync()).Value.Body.ToString());
    }
}
