using System.Net;
using System.Net.Sockets;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Http;
using Finova.Local.Commands;
using Finova.Local.Emulator;
using Finova.Local.Sandbox;
using Finova.Local.Triggers;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Local;

/// <summary>The life of one runner: storage, then the triggers and the web server, and the same in reverse to stop.</summary>
internal static class Runner
{
    /// <summary>Long enough for one webhook attempt. Whatever is left after it is picked up on the next start.</summary>
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(12);

    public static async Task RunAsync(UpOptions options, CancellationToken cancellation)
    {
        using var folder = await DataFolder.OpenAsync(options.Data, alone: options.Storage is null, cancellation);
        using var listener = Listen(options.ServesHttp ? options.Port : 0);
        var configuration = await LocalSettings.LoadAsync(folder, cancellation);
        await using var azurite = options.Storage is null ? await StartAzuriteAsync(folder, cancellation) : null;
        folder.Write(StorageFile.Name, new StorageFile(
            options.Storage ?? azurite!.ConnectionString, IsEmulator: azurite is not null,
            configuration["Finova:Archive:ConnectionString"]));
        await using var app = LocalApp.Build(configuration, options.Storage ?? azurite!.ConnectionString, options.Speed, folder, listener);

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            await (options.ServesHttp
                ? StartAsync(app, folder, $"http://{listener.LocalEndPoint}", options, stopping.Token)
                : StartWorkerAsync(app, options.Only, stopping.Token));
            await (azurite?.Exited ?? Task.Delay(Timeout.Infinite, cancellation)).WaitAsync(cancellation);
            throw new StartupException("The storage emulator has stopped: start the runner again.");
        }
        finally
        {
            await stopping.CancelAsync();
            await Task.WhenAny(DrainAsync(app), Task.Delay(DrainPatience, CancellationToken.None));
        }
    }

    private static async Task StartWorkerAsync(WebApplication app, string[] only, CancellationToken stopping)
    {
        await app.Services.GetRequiredService<FunctionHost>().StartAsync(typeof(WebPipeline).Assembly, only, stopping);
        Console.WriteLine($"Running {string.Join(", ", only)}.");
    }

    private static async Task StartAsync(
        WebApplication app, DataFolder folder, string baseUrl, UpOptions options, CancellationToken stopping)
    {
        // Runners that start together take turns, so that the first makes the demo account and the others find it.
        using var turn = await folder.LockAsync("setup", stopping);
        var (demo, term) = (app.Services.GetRequiredService<Demo>(), app.Services.GetRequiredService<DemoTerm>());
        var tips = app.Services.GetRequiredService<Settings>().Tips;
        try
        {
            var playsTerm = options.Demo && demo.IsFolderFresh;
            term.CatchUp();
            if (playsTerm) term.SetClockBack();
            var (keys, isFirstStart) = await demo.PrepareAsync(baseUrl);
            var paid = isFirstStart && options.Only.Length == 0 && !playsTerm ? await demo.PlayPaymentAsync() : null;
            var logins = await app.Services.GetRequiredService<SandboxUsers>().PrepareAsync(KeyText.Parse(keys.TestKey).Value.Account);
            var unpaid = await demo.UnpaidNumberAsync();
            // Last, so that the demo webhook does not spend its ten seconds waiting for a server that has yet to start.
            await app.Services.GetRequiredService<FunctionHost>().StartAsync(typeof(WebPipeline).Assembly, options.Only, stopping);

            // The port already queues connections. So whoever sees this file gets answers, and whoever gets one sees this file.
            var sandbox = new SandboxFile(
                baseUrl, keys.TestKey, keys.LiveKey, tips.TestToken, tips.LiveToken, logins.Merchant, logins.Staff, logins.SecondStaff);
            folder.Write(DataFolder.SandboxFile, sandbox);
            await app.StartAsync(CancellationToken.None);
            var receiver = app.Services.GetRequiredService<DemoReceiver>();
            if (playsTerm)
            {
                Console.WriteLine("Playing five weeks of a made-up school's term. This takes about 20 seconds.");
                await term.PlayAsync(sandbox, stopping);
                receiver.ForgetNews();
            }
            else if (options.Demo)
            {
                Console.WriteLine("This folder is not fresh, so --demo adds nothing. For a new term, pass --data <another folder>.");
            }

            await Welcome.PrintAsync(baseUrl, keys.TestKey, logins, folder, paid, unpaid, receiver, stopping);
        }
        catch (UnavailableException outage)
        {
            throw new StartupException(
                $"Storage is not usable ({outage.Reason.TrimEnd('.')}): check --storage and --data, then start again.", outage);
        }
    }

    private static async Task DrainAsync(WebApplication app)
    {
        await Task.WhenAll(app.StopAsync(), app.Services.GetRequiredService<FunctionHost>().StopAsync());
        await app.Services.GetRequiredService<Background>().DrainAsync();
    }

    /// <summary>Takes the port before anything slow begins, so that a busy one is reported at once.</summary>
    public static Socket Listen(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            socket.Listen();
            return socket;
        }
        catch (SocketException busy)
        {
            socket.Dispose();
            throw new StartupException($"Port {port} is not free: stop what is using it, or pass --port <another port>.", busy);
        }
    }

    public static Task<Azurite> StartAzuriteAsync(DataFolder folder, CancellationToken cancellation) => Azurite.StartAsync(
        folder.PathOf("azurite"),
        onInstall: () => Console.WriteLine("Installing the Azurite storage emulator with npm. This happens only once."),
        cancellation: cancellation);
}

internal sealed record SandboxFile(
    string BaseUrl, string TestKey, string LiveKey, string? TipsTestToken, string? TipsLiveToken, SandboxLogin Merchant,
    SandboxLogin Staff, SandboxLogin? SecondStaff = null);

/// <summary>Where a folder's runner keeps its tables, for the other commands. An emulator's address lasts only while it runs.</summary>
internal sealed record StorageFile(string ConnectionString, bool IsEmulator, string? Archive = null)
{
    public const string Name = "storage.json";
}
