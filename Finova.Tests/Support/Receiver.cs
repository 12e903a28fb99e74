using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Support;

/// <summary>A request as a <see cref="Receiver"/> got it.</summary>
public sealed record Received(string Method, string Path, IReadOnlyDictionary<string, string> Headers, byte[] Bytes, DateTimeOffset At)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonData Json => JsonData.Parse(Text);
}

/// <summary>A loopback server that plays a merchant's backend or a provider. It records each request, then answers as scripted.</summary>
public sealed class Receiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<Received> _requests = new();
    private WebApplication _server;

    public string Url { get; private set; }

    /// <summary>Writes the reply, and may be replaced at any time. The default is an empty 200.</summary>
    public Func<Received, HttpContext, Task> Script { get; set; } = (_, _) => Task.CompletedTask;

    public IReadOnlyList<Received> Requests => [.. _requests];

    public static async Task<Receiver> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var receiver = new Receiver { _server = builder.Build() };
        receiver._server.Run(receiver.HandleAsync);
        await receiver._server.StartAsync();
        receiver.Url = $"{receiver._server.Urls.Single()}/hook";
        return receiver;
    }

    /// <summary>Answers with these statuses in turn, and with the last one from then on.</summary>
    public void Answer(params int[] statuses)
    {
        var answered = -1;
        Script = (_, http) =>
        {
            http.Response.StatusCode = statuses[Math.Min(Interlocked.Increment(ref answered), statuses.Length - 1)];
            return Task.CompletedTask;
        };
    }

    public void Hang() => Script = (_, http) => Task.Delay(Timeout.Infinite, http.RequestAborted);

    /// <summary>Waits for the nth request, counting from 1.</summary>
    public async Task<Received> Request(int nth = 1, int seconds = 60)
    {
        await Eventually.Passes(
            () => Assert.True(_requests.Count >= nth, $"The receiver got {_requests.Count} of {nth} requests."), seconds);
        return Requests[nth - 1];
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync(new CancellationToken(canceled: true));
        await _server.DisposeAsync();
    }

    private async Task HandleAsync(HttpContext http)
    {
        using var body = new MemoryStream();
        await http.Request.Body.CopyToAsync(body);
        var headers = http.Request.Headers
            .ToDictionary(header => header.Key, header => $"{header.Value}", StringComparer.OrdinalIgnoreCase);
        var request = new Received(http.Request.Method, http.Request.Path, headers, body.ToArray(), DateTimeOffset.UtcNow);
        var script = Script;
        _requests.Enqueue(request);
        await script(request, http);
    }
}
