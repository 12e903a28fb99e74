using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Adapters;
using Finova.Functions.Http;
using Finova.Local;
using Finova.Local.Sandbox;
using Finova.Local.Triggers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Finova.Bench.Sides;

/// <summary><see cref="Intake"/> is Finova with no trigger running, as an HTTP instance is on Azure.</summary>
internal enum Design { Finova, Intake, Textbook, Bare }

/// <summary>
/// The process under test. It prints its address, and answers each line on stdin: by sweeping, or with its <see cref="Usage"/>.
/// It ends when stdin closes, so it cannot outlive the benchmark.
/// </summary>
internal static class Server
{
    public const string Command = "serve", SweepLine = "sweep";
    public const string TipsToken = "bench", ArchiveVariable = "FINOVA_BENCH_ARCHIVE";

    public static async Task RunAsync(Design design, string storage, string data, Uri callback)
    {
        var report = Console.Out;
        Console.SetOut(Console.Error);
        var counter = new RequestCounter(callback);
        using var subscription = DiagnosticListener.AllListeners.Subscribe(counter);
        var app = design switch
        {
            Design.Finova or Design.Intake => await FinovaAsync(storage, data, counter),
            Design.Textbook => await Textbook.BuildAsync(Kestrel(), storage, callback),
            _ => await Bare.BuildAsync(Kestrel(), storage),
        };
        if (design == Design.Finova)
        {
            await app.Services.GetRequiredService<FunctionHost>()
                .StartAsync(typeof(WebPipeline).Assembly, only: [], CancellationToken.None);
        }

        await app.StartAsync();
        report.WriteLine(app.Urls.Single());

        // A thread of its own, because a blocked pool thread would slow what is being measured.
        await Task.Factory.StartNew(() =>
        {
            while (Console.ReadLine() is { } line)
                report.WriteLine(line == SweepLine ? SweepAsync(app.Services).Result : JsonSerializer.Serialize(counter.Take()));
        }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public static WebApplicationBuilder Kestrel()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, PlainLifetime>();
        return builder;
    }

    /// <summary>The runner's own composition. Only the API's rate limit is lifted, so that bills are issued quickly.</summary>
    private static async Task<WebApplication> FinovaAsync(string storage, string data, RequestCounter counter)
    {
        var folder = await DataFolder.OpenAsync(data, alone: false, CancellationToken.None);
        var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        listener.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(
            [new("Finova:Tips:TestToken", TipsToken), new("Finova:RateLimit:PerSecond", "100000"),
                new("Finova:Archive:ConnectionString", Environment.GetEnvironmentVariable(ArchiveVariable))]).Build();
        var vault = new CountedVault(new FileVault(folder.PathOf("secrets.json")), counter);
        return LocalApp.Build(configuration, storage, speed: 1, folder, listener, services => services
            .AddSingleton<IVault>(vault)
            .AddSingleton<IStore>(new CountedStore(new TableStore(LocalApp.Connect(storage).Tables), counter)));
    }

    private static async Task<bool> SweepAsync(IServiceProvider services)
    {
        services.GetRequiredService<ClockLead>().Add(services.GetRequiredService<Clock>().Grace * 2);
        await services.GetRequiredService<Sweep>().RunAsync();
        return true;
    }

    /// <summary>The default lifetime would swallow Ctrl+C.</summary>
    private sealed class PlainLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    /// <summary>A transaction's conflict is hidden inside a 202, so these are counted here and not from HTTP.</summary>
    private sealed class CountedStore(IStore store, RequestCounter counter) : IStore
    {
        public Task<Row?> ReadAsync(Partition partition, string key) => store.ReadAsync(partition, key);

        public Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string? continuation) =>
            store.ReadPageAsync(partition, range, limit, continuation);

        public async Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes) =>
            Count(partition, writes, await store.CommitAsync(partition, writes));

        public async Task<IReadOnlyList<string>?> CommitOnceAsync(Partition partition, IReadOnlyList<Write> writes) =>
            Count(partition, writes, await store.CommitOnceAsync(partition, writes));

        private IReadOnlyList<string>? Count(Partition partition, IReadOnlyList<Write> writes, IReadOnlyList<string>? etags)
        {
            if (partition.Table == Table.Books && writes[0].Key == Head.RowKey) counter.CountBookCommit(isConflict: etags is null);
            return etags;
        }
    }

    private sealed class CountedVault(IVault vault, RequestCounter counter) : IVault
    {
        public Task<string?> ReadAsync(string name)
        {
            counter.CountVaultCall();
            return vault.ReadAsync(name);
        }

        public Task WriteAsync(string name, string value)
        {
            counter.CountVaultCall();
            return vault.WriteAsync(name, value);
        }
    }
}
