using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Finova.Bench.Load;

/// <summary>The merchant's receiver. It answers 200 at once, and notes when each payment's webhook came.</summary>
internal sealed class Arrivals(WebApplication app) : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource<long>> _awaited = new();

    public string Url => app.Urls.Single() + "/";

    public static async Task<Arrivals> StartAsync()
    {
        var app = Server.Kestrel().Build();
        var arrivals = new Arrivals(app);
        app.Run(arrivals.ReceiveAsync);
        await app.StartAsync();
        return arrivals;
    }

    /// <summary>Gives the <see cref="Stopwatch"/> timestamp of the arrival. Call it before the payment is made.</summary>
    public Task<long> Expect(string transid) => (_awaited[transid] = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext http)
    {
        using var webhook = await JsonDocument.ParseAsync(http.Request.Body);
        if (webhook.RootElement.TryGetProperty("transid", out var transid) && _awaited.TryRemove(transid.GetString()!, out var awaited))
            awaited.SetResult(Stopwatch.GetTimestamp());
    }
}
