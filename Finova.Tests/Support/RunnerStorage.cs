using System.Text;
using Azure.Data.Tables;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Adapters;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Tests.Support;

/// <summary>Core's classes over a runner's storage, for what has no HTTP route. They have no vault, and keep real time.</summary>
public sealed class RunnerStorage
{
    private readonly IServiceProvider _services;

    /// <summary>For a runner in this process, which has no <see cref="Clients"/>.</summary>
    public RunnerStorage(IServiceProvider services) => _services = services;

    public RunnerStorage(string connectionString)
    {
        Clients = StorageClients.FromConnectionString(connectionString);
        var services = new ServiceCollection().AddLogging()
            .AddSingleton(new Settings()).AddSingleton(Hosting.Local).AddSingleton(new Clock(TimeProvider.System))
            .AddSingleton(new PublicUrl(() => new Uri("https://finova.example")))
            .AddSingleton<IStore>(new TableStore(Clients.Tables)).AddSingleton<IQueues>(new StorageQueues(Clients.Queues))
            .AddSingleton<IBlobs>(new StorageBlobs(Clients.Blobs));
        _services = services.AddFinovaCore().BuildServiceProvider();
    }

    public StorageClients Clients { get; }

    public T Get<T>() => _services.GetRequiredService<T>();

    /// <summary>Waits until every stored notification with this text is dealt with, so a test can assert what did not happen.</summary>
    public Task Judged(string text) => Eventually.Passes(async () =>
    {
        var ids = await Get<Inbox>().PendingIdsAsync(DateTimeOffset.UtcNow.AddYears(100), limit: 4000);
        var pending = await Task.WhenAll(ids.Select(Get<Inbox>().FindPendingAsync));
        Assert.DoesNotContain(pending.SelectMany(batch => batch?.Notifications ?? []), notification => Holds(notification.Body, text));
    });

    /// <summary>The exception queue's cases for the notifications that hold this text, newest first.</summary>
    public async Task<IReadOnlyList<ExceptionCase>> Cases(string text, bool live = false)
    {
        await Judged(text);
        var page = await Get<CaseQueue>().ListAsync(live ? Mode.Live : Mode.Test, new PageQuery { Limit = 100 });
        return [.. page.Data.Where(found => Holds(found.Body ?? [], text))];
    }

    /// <summary>Waits for an orchestration to end well. The sweep makes up for one that does not, so no response would show it.</summary>
    public Task Completed(string instanceId) => Eventually.Passes(async () =>
    {
        var instance = await Clients.Tables.GetTableClient("FinovaInstances").GetEntityIfExistsAsync<TableEntity>(instanceId, "");
        Assert.Equal("Completed", instance.HasValue ? instance.Value.GetString("RuntimeStatus") : "Absent");
    });

    private static bool Holds(byte[] body, string text) => body.AsSpan().IndexOf(Encoding.UTF8.GetBytes(text)) >= 0;
}
