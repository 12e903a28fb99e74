using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Finova.Functions.Triggers;
using Finova.Local;
using Finova.Local.Emulator;

namespace Finova.Bench.Load;

/// <summary>One side of a comparison: a fresh in-memory Azurite, server processes of one design, and a merchant's receiver.</summary>
internal sealed class Side : IAsyncDisposable
{
    public const string TipsPath = "/webhooks/tips/", BillsPath = "/v1/till-aliases/";

    /// <summary>Bounds every wait, so that a broken run fails rather than hangs.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Longer than audit rows linger.</summary>
    public static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(400);

    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("finova-bench-");
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Patience };
    private readonly Azurite _azurite;
    private readonly SlowNetwork? _network;
    private readonly string _storage;
    private readonly List<ServerProcess> _servers = [];
    private int _calls;

    private Side(Design design, Azurite azurite, Arrivals arrivals, TimeSpan? storageDelay)
    {
        (Design, _azurite, Arrivals) = (design, azurite, arrivals);
        _network = storageDelay is { } delay ? new SlowNetwork(delay) : null;
        _storage = _network?.Before(azurite.ConnectionString) ?? azurite.ConnectionString;
    }

    public Design Design { get; }

    public Arrivals Arrivals { get; }

    /// <summary>A second Azurite, if this side has an archive.</summary>
    public Azurite? Archive { get; private set; }

    /// <summary>The servers take calls in turn.</summary>
    private Uri NextAddress => _servers[Interlocked.Increment(ref _calls) % _servers.Count].Address;

    public static async Task<Side> StartAsync(Design design, int servers = 1, TimeSpan? storageDelay = null, bool hasArchive = false)
    {
        var side = new Side(design, await Azurite.StartAsync(dataFolder: null), await Arrivals.StartAsync(), storageDelay);
        side.Archive = hasArchive ? await Azurite.StartAsync(dataFolder: null) : null;
        await side.StartServersAsync(servers);
        return side;
    }

    /// <summary>A GET, or a POST if there is a body. A 500 is sent again, as it asks. Any other refusal ends the benchmark.</summary>
    public async Task<JsonElement> CallAsync(string path, string? token, object? body = null, int tries = 3)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, new Uri(NextAddress, path));
        request.Content = body is null ? null : body as HttpContent ?? JsonContent.Create(body);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        using var reply = await _http.SendAsync(request);
        if (reply.StatusCode == HttpStatusCode.InternalServerError && tries > 1) return await CallAsync(path, token, body, tries - 1);
        var text = await reply.Content.ReadAsStringAsync();
        return reply.IsSuccessStatusCode
            ? JsonElement.Parse(text)
            : throw new InvalidOperationException($"{path} answered {reply.StatusCode}: {text}");
    }

    public async Task<byte[]> DownloadAsync(string path, string? token)
    {
        using var request = new HttpRequestMessage(
            HttpMethod.Get, new Uri(NextAddress, path))
        { Headers = { Authorization = new("Bearer", token) } };
        using var reply = await _http.SendAsync(request);
        return await reply.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
    }

    /// <summary>A new process on the same storage, whose peak memory owes nothing to the set-up.</summary>
    public async Task RestartAsync() => await StartServersAsync(await StopServersAsync());

    /// <summary>What the server uses for some work, including all that it does afterwards until it falls quiet.</summary>
    public async Task<Usage> CountAsync(Func<Task> work)
    {
        await SettleAsync();
        await work();
        return await SettleAsync();
    }

    /// <summary>Waits until the server falls quiet, and gives what it has used since the last time.</summary>
    public async Task<Usage> SettleAsync()
    {
        var usage = await TakeUsageAsync();
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience;)
        {
            await Task.Delay(Quiet);
            var more = await TakeUsageAsync();
            usage = usage.Plus(more);
            if (more.Total == 0) return usage;
        }
        throw new TimeoutException("The server never fell quiet.");
    }

    /// <summary>Moves the business clock past the alarms that payments have set, and sweeps once.</summary>
    public Task SweepAsync() => _servers[0].AskAsync(Server.SweepLine);

    /// <summary>Keeps the timed sweep out of an exact count, by taking the lock through which runners share their timers.</summary>
    public IDisposable HoldSweep() =>
        FileLock.TryAcquire(Path.Combine(_data.FullName, $"timer-{nameof(TimerTriggers.DriveDueWork)}.lock"))
        ?? throw new InvalidOperationException("The sweep is running.");

    public async ValueTask DisposeAsync()
    {
        await StopServersAsync();
        await _azurite.DisposeAsync();
        if (Archive is not null) await Archive.DisposeAsync();
        await Arrivals.DisposeAsync();
        _network?.Dispose();
        _http.Dispose();
        _data.Delete(recursive: true);
    }

    private async Task<Usage> TakeUsageAsync() => (await Task.WhenAll(_servers.Select(server => server.AskAsync("usage"))))
        .Select(line => JsonSerializer.Deserialize<Usage>(line)!).Aggregate((sum, usage) => sum.Plus(usage));

    private async Task StartServersAsync(int count)
    {
        while (_servers.Count < count)
            _servers.Add(await ServerProcess.StartAsync(Design, _storage, _data.FullName, Arrivals.Url, Archive?.ConnectionString));
    }

    /// <summary>Gives how many there were.</summary>
    public async Task<int> StopServersAsync()
    {
        var count = _servers.Count;
        foreach (var server in _servers) await server.DisposeAsync();
        _servers.Clear();
        return count;
    }
}
