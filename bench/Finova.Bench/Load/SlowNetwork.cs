using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using System.Threading.Channels;
using Finova.Core.Foundation;

namespace Finova.Bench.Load;

/// <summary>Stands between the servers and Azurite, on loopback, and makes each request arrive late, as it would across a region.</summary>
internal sealed partial class SlowNetwork(TimeSpan delay) : IDisposable
{
    private readonly List<TcpListener> _listeners = [];

    /// <summary>Gives a connection string that leads to the same storage through this.</summary>
    public string Before(string connectionString) => LoopbackEndpoint().Replace(connectionString, endpoint =>
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _listeners.Add(listener);
        _ = AcceptAsync(listener, IPEndPoint.Parse(endpoint.Value));
        return $"{listener.LocalEndpoint}";
    });

    public void Dispose() => _listeners.ForEach(listener => listener.Dispose());

    /// <summary>Disposing of the listener ends this.</summary>
    private async Task AcceptAsync(TcpListener listener, IPEndPoint storage)
    {
        while (true) _ = RelayAsync(await listener.AcceptTcpClientAsync(), storage);
    }

    private async Task RelayAsync(TcpClient accepted, IPEndPoint storage)
    {
        using var caller = accepted;
        using var callee = new TcpClient { NoDelay = true };
        caller.NoDelay = true;
        await callee.ConnectAsync(storage);
        var inFlight = Channel.CreateUnbounded<(long SentAt, byte[] Bytes)>();
        await Task.WhenAny(TakeAsync(), DeliverAsync(), callee.GetStream().CopyToAsync(caller.GetStream()));

        async Task TakeAsync()
        {
            var buffer = new byte[64 * 1024];
            while (await caller.GetStream().ReadAsync(buffer) is > 0 and var count)
                inFlight.Writer.TryWrite((Stopwatch.GetTimestamp(), buffer[..count]));
        }

        async Task DeliverAsync()
        {
            await foreach (var (sentAt, bytes) in inFlight.Reader.ReadAllAsync())
            {
                if (delay - Stopwatch.GetElapsedTime(sentAt) is { Ticks: > 0 } left) await Task.Delay(left);
                await callee.GetStream().WriteAsync(bytes);
            }
        }
    }

    [GeneratedRegex(@"127\.0\.0\.1:[0-9]+")]
    private static partial Regex LoopbackEndpoint();
}
