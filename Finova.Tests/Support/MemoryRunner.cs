using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Http;
using Finova.Functions.Triggers;
using Finova.Local;
using Finova.Local.Sandbox;
using Finova.Local.Triggers;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Finova.Tests.Support;

/// <summary>
/// The local runner's own services and HTTP pipeline, inside the test process, with storage, queues and orchestrations in memory.
/// Tests of rules use it. Tests of the wiring to Azurite and Durable use a <see cref="RunnerProcess"/>.
/// </summary>
public sealed class MemoryRunner : RunningApp
{
    private const int Speed = 600;
    private const string UnusedStorage = "UseDevelopmentStorage=true";
    private static OpenApiDocument _document;
    private readonly CancellationTokenSource _stopping = new();
    private DataFolder _folder;
    private WebApplication _app;
    private JsonData _sandbox;

    public override JsonData Sandbox => _sandbox;

    public override RunnerStorage Storage => new(_app.Services);

    /// <param name="settings">Named as in the environment.</param>
    public static Task<MemoryRunner> StartAsync(params (string Name, string Value)[] settings) => Task.Run(async () =>
    {
        var runner = new MemoryRunner();
        await runner.BeginAsync(settings);
        return runner;
    });

    protected override async Task StopAsync()
    {
        await _stopping.CancelAsync();
        await _app.Services.GetRequiredService<FunctionHost>().StopAsync();
        await _app.DisposeAsync();
        _stopping.Dispose();
        _folder.Dispose();
        Directory.Delete(_folder.Root, recursive: true);
    }

    private async Task BeginAsync((string Name, string Value)[] settings)
    {
        _folder = await DataFolder.OpenAsync(Directory.CreateTempSubdirectory("finova-test-").FullName, alone: true, _stopping.Token);
        var configuration = new ConfigurationBuilder()
            .AddInMemoryCollection([new("Finova:Tips:TestToken", "tips_test"), new("Finova:Tips:LiveToken", "tips_live")])
            .AddInMemoryCollection(settings.Select(setting => KeyValuePair.Create(setting.Name.Replace("__", ":"), setting.Value)))
            .Build();
        var listener = Runner.Listen(port: 0);
        BaseUrl = new Uri($"http://{listener.LocalEndPoint}");
        _app = LocalApp.Build(configuration, UnusedStorage, Speed, _folder, listener, services => services
            .AddLogging(logging => logging.ClearProviders())
            .AddSingleton<IStore, MemoryStore>()
            .AddSingleton(provider => new MemoryHost(provider, _stopping.Token))
            .AddSingleton<IQueues>(provider => provider.GetRequiredService<MemoryHost>())
            .AddSingleton<IBlobs>(provider => provider.GetRequiredService<MemoryHost>())
            .AddSingleton<IVault>(provider => provider.GetRequiredService<MemoryHost>())
            .AddSingleton<IOrchestrations>(provider => provider.GetRequiredService<MemoryHost>()));

        var (keys, _) = await Get<Demo>().PrepareAsync(BaseUrl.AbsoluteUri.TrimEnd('/'));
        var logins = await Get<SandboxUsers>().PrepareAsync(KeyText.Parse(keys.TestKey).Value.Account);
        var tips = Get<Settings>().Tips;
        _sandbox = JsonData.Parse(Wire.Json(new SandboxFile(
            BaseUrl.AbsoluteUri.TrimEnd('/'), keys.TestKey, keys.LiveKey, tips.TestToken, tips.LiveToken, logins.Merchant, logins.Staff,
            logins.SecondStaff)));
        await Get<FunctionHost>().StartAsync(typeof(WebPipeline).Assembly, only: [nameof(TimerTriggers.DriveDueWork)], _stopping.Token);
        await _app.StartAsync();
        OpenApi = _document ??= new OpenApiDocument(await Api.Get("/openapi.json").Is(200));
    }

    private T Get<T>() => _app.Services.GetRequiredService<T>();
}
