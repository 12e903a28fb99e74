using System.Collections.Concurrent;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Support;

/// <summary>The queues, orchestrations, blobs and vault of a <see cref="MemoryRunner"/>. Work that fails is left to the sweep.</summary>
internal sealed class MemoryHost(IServiceProvider services, CancellationToken stopping) : IQueues, IOrchestrations, IBlobs, IVault
{
    private readonly ConcurrentDictionary<IRound, bool> _started = new();
    private readonly ConcurrentDictionary<(string Container, string Name), byte[]> _blobs = new();
    private readonly ConcurrentDictionary<string, string> _secrets = new();

    public Task SendAsync(string queue, string text, TimeSpan delay) => Begin(async () =>
    {
        await Task.Delay(delay == TimeSpan.Zero ? delay : delay + TimeSpan.FromMilliseconds(1), stopping);
        if (queue == QueueNames.Notifications) await Get<BookingDriver>().BookAsync(text, this);
        else await Get<JobRunner>().RunAsync(queue, text, this);
    });

    public Task<int> CountAsync(string queue) => Task.FromResult(0);

    public Task StartAsync(IRound round) => !_started.TryAdd(round, true) ? Task.CompletedTask : Begin(async () =>
    {
        while (await StepAsync(round) is { } wait) await Task.Delay(wait + TimeSpan.FromMilliseconds(1), stopping);
    });

    public Task WriteAsync(string container, string name, byte[] content) => Task.FromResult(_blobs[(container, name)] = content);

    public Task<byte[]> ReadAsync(string container, string name) => Task.FromResult(_blobs.GetValueOrDefault((container, name)));

    public async IAsyncEnumerable<string> ListAsync(string container, string prefix)
    {
        var names = _blobs.Keys.Where(blob => blob.Container == container).Select(blob => blob.Name).Order(StringComparer.Ordinal);
        foreach (var name in names.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))) yield return name;
    }

    public Task<string> ReadAsync(string name) => Task.FromResult(_secrets.GetValueOrDefault(name));

    public Task WriteAsync(string name, string value) => Task.FromResult(_secrets[name] = value);

    private Task Begin(Func<Task> work)
    {
        // It must not inherit the request that happened to start it.
        using (ExecutionContext.SuppressFlow()) _ = Task.Run(work, stopping);
        return Task.CompletedTask;
    }

    private Task<TimeSpan?> StepAsync(IRound round) => round switch
    {
        WebhookRound webhook => Get<WebhookDriver>().StepAsync(webhook),
        PayoutRound payout => Get<PayoutDriver>().StepAsync(payout),
        _ => Get<FiscalDriver>().StepAsync((FiscalRound)round),
    };

    private T Get<T>() => services.GetRequiredService<T>();
}
