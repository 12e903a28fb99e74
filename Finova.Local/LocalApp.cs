using System.Net.Sockets;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions;
using Finova.Functions.Adapters;
using Finova.Functions.Http;
using Finova.Functions.Triggers;
using Finova.Local.Durable;
using Finova.Local.Sandbox;
using Finova.Local.Triggers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace Finova.Local;

/// <summary>The deployed app's own services, with Kestrel, the pumps and the sandbox around them.</summary>
internal static class LocalApp
{
    /// <param name="replace">Registers services that take the place of the usual ones.</param>
    public static WebApplication Build(
        IConfiguration configuration, string storage, double speed, DataFolder folder, Socket listener,
        Action<IServiceCollection>? replace = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.Listen(listener.LocalEndPoint!))
            .UseSockets(sockets => sockets.CreateBoundListenSocket = _ => listener);
        AddWarnings(builder.Logging);

        var services = builder.Services.AddSingleton(folder);
        services.AddSingleton(provider => new Clock(TimeProvider.System, speed, provider.GetRequiredService<ClockLead>().Read));
        services.AddSingleton(provider =>
            new PublicUrl(() => provider.GetRequiredService<Settings>().PublicUrl ?? new Uri($"http://{listener.LocalEndPoint}")));
        AddTriggers(services, storage);
        services.AddSingleton<ClockLead>().AddSingleton<SandboxClock>().AddSingleton<SandboxAccounts>();
        services.AddSingleton<Demo>().AddSingleton<DemoReceiver>().AddSingleton(new ExtraRoutes(SandboxRoutes.Map));
        services.AddSingleton<SandboxMessages>().AddSingleton<SandboxUsers>().AddSingleton<DemoTerm>();
        services.AddSingleton(provider => new SimulatedMessages(message =>
            provider.GetRequiredService<SandboxMessages>().KeepAsync(message.Channel, message.To, message.Text)));
        if (string.IsNullOrEmpty(configuration["Finova:Beem:Url"]))
            services.AddSingleton<ISms>(provider => provider.GetRequiredService<SandboxMessages>());
        configuration["Finova:Storage:ConnectionString"] = storage;
        replace?.Invoke(services);
        services.AddFinova(configuration, Hosting.Local);

        var app = builder.Build();
        app.Run(app.Services.GetRequiredService<WebPipeline>().HandleAsync);
        return app;
    }

    private static void AddTriggers(IServiceCollection services, string storage)
    {
        var (host, doorbells, clients) = (HostJson.Load(), new Doorbells(), Connect(storage));
        services.AddSingleton(clients).AddSingleton(host.Queues).AddSingleton(doorbells).AddSingleton<FunctionHost>();
        services.AddSingleton(doorbells.Watch(new StorageQueues(clients.Queues)));
        services.AddSingleton(provider => new TaskHub(storage, host.DurableTask, provider.GetRequiredService<ILoggerFactory>()));
        services.AddSingleton(provider => provider.GetRequiredService<TaskHub>().Client);
        services.AddSingleton<IOrchestrations, DurableOrchestrations>();
    }

    public static StorageClients Connect(string storage)
    {
        try
        {
            return StorageClients.FromConnectionString(storage);
        }
        catch (Exception bad) when (bad is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new StartupException("Give --storage an Azure Storage connection string, or leave it out to use the emulator.", bad);
        }
    }

    public static void AddWarnings(ILoggingBuilder logging) => logging
        .SetMinimumLevel(LogLevel.Warning)
        // In an outage this logs a stack for every poll. The queue pumps report the outage in a line each.
        .AddFilter("DurableTask.AzureStorage", LogLevel.Critical)
        .AddSimpleConsole(console => console.TimestampFormat = "HH:mm:ss ")
        // A parent that never reads our output must not be able to stall a payment.
        .AddConsole(console => console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
}
