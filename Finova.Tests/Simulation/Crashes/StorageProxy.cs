using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Finova.Tests.Simulation;

/// <summary>The network between a runner and its Azurite, on loopback, which a test can break and mend.</summary>
internal sealed partial class StorageProxy : IDisposable
{
    private readonly List<TcpListener> _listeners = [];
    private readonly ConcurrentDictionary<Socket, bool> _callers = new();
    private volatile TaskCompletionSource _hang;
    private volatile bool _refuses;

    /// <summary>Gives a connection string that leads to the same storage through this proxy.</summary>
    public string Before(string connectionString) => LoopbackEndpoint().Replace(connectionString, endpoint =>
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _listeners.Add(listener);
        _ = AcceptAsync(listener, IPEndPoint.Parse(endpoint.Value));
        return $"{listener.LocalEndpoint}";
    });

    /// <summary>Resets every connection, old or new. The ports stay bound, so that nothing else can take them.</summary>
    public void Refuse()
    {
        _refuses = true;
        foreach (var caller in _callers.Keys)
            caller.Close(timeout: 0);
    }

    /// <summary>Holds all bytes until <see cref="Mend"/>, so a write may land long after its caller gave up.</summary>
    public void Hang() => _hang = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Mend()
    {
        _refuses = false;
        _hang?.TrySetResult();
    }

    public void Dispose()
    {
        _listeners.ForEach(listener => listener.Dispose());
        Refuse();
        _hang?.TrySetResult();
    }

    private async Task AcceptAsync(TcpListener listener, IPEndPoint storage)
    {
        // Disposing of the listener ends this.
        while (true)
            _ = RelayAsync(await listener.AcceptSocketAsync(), storage);
    }

    private async Task RelayAsync(Socket caller, IPEndPoint storage)
    {
        _callers[caller] = true;
        using var callee = new Socket(storage.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            if (_refuses)
                return;
            caller.NoDelay = true;
            await callee.ConnectAsync(storage);
            await Task.WhenAny(CopyAsync(caller, callee), CopyAsync(callee, caller));
        }
        finally
        {
            _callers.TryRemove(caller, out _);
            caller.Close(timeout: 0);
        }
    }

    private async Task CopyAsync(Socket from, Socket to)
    {
        var buffer = new byte[16 * 1024];
        while (await from.ReceiveAsync(buffer.AsMemory()) is > 0 and var count)
        {
            await (_hang?.Task ?? Task.CompletedTask);
            await to.SendAsync(buffer.AsMemory(0, count));
        }
    }

    [GeneratedRegex(@"127\.0\.0\.1:[0-9]+")]
    private static partial Regex LoopbackEndpoint();
}
