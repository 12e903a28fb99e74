namespace Finova.Tests.Support;

/// <summary>
/// A class fixture for tests that move the clock or, through a subclass, need settings. A class's tests run in turn and
/// in any order, so they must not assume what day it is.
/// </summary>
public class OwnRunner : IAsyncLifetime
{
    private readonly (string Name, string Value)[] _settings = [];

    public OwnRunner()
    {
    }

    protected OwnRunner(params (string Name, string Value)[] settings) => _settings = settings;

    public RunningApp Runner { get; private set; }

    public async Task InitializeAsync() => Runner = await StartAsync(_settings);

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
    }

    protected virtual async Task<RunningApp> StartAsync((string Name, string Value)[] settings) => await MemoryRunner.StartAsync(settings);
}

/// <summary>The same as a real process.</summary>
public class OwnProcess : OwnRunner
{
    public OwnProcess()
    {
    }

    protected OwnProcess(params (string Name, string Value)[] settings) : base(settings)
    {
    }

    protected override async Task<RunningApp> StartAsync((string Name, string Value)[] settings) =>
        await RunnerProcess.StartAsync(settings: settings);
}
