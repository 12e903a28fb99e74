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

    public RunnerProcess Runner { get; private set; }

    public async Task InitializeAsync() => Runner = await RunnerProcess.StartAsync(settings: _settings);

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
    }
}
