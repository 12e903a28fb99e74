using System.Net;
using System.Net.Sockets;
using Finova.Core.Foundation;
using Finova.Functions.Adapters;

namespace Finova.Tests.Adapters;

public sealed class UnreachableStorageTests
{
    [Theory, InlineData("refuses"), InlineData("hangs")]
    public async Task Every_call_gives_up_in_seconds_when_storage(string behaviour)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        if (behaviour is "hangs")
            socket.Listen();
        var url = $"http://{socket.LocalEndPoint}/account";
        var clients = StorageClients.FromConnectionString(
            $"AccountName=account;AccountKey=a2V5;TableEndpoint={url};QueueEndpoint={url};BlobEndpoint={url}");
        var (store, queues, book) = (new TableStore(clients.Tables), new StorageQueues(clients.Queues), new Partition(Table.Books, "book"));

        Task[] calls =
        [
            store.ReadAsync(book, "a"),
            store.ReadPageAsync(book, KeyRange.Prefix(""), 1, null),
            store.CommitAsync(book, [new(WriteKind.Insert, "a")]),
            store.CommitAsync(book, [new(WriteKind.Insert, "a"), new(WriteKind.Insert, "b")]),
            queues.SendAsync("jobs", "1"),
            queues.CountAsync("jobs"),
        ];

        // Loose enough for a busy machine, and still less than four tries that each time out.
        await Task.WhenAll(calls.Select(call => Assert.ThrowsAsync<UnavailableException>(() => call.WaitAsync(TimeSpan.FromSeconds(12)))));
    }
}
