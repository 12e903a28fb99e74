using System.Collections.Concurrent;
using System.Diagnostics;
using Finova.Local.Emulator;

namespace Finova.Tests.Support;

/// <summary>The built local runner as a real process, with a data folder and an in-memory Azurite of its own.</summary>
public sealed class RunnerProcess : RunningApp
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private readonly ConcurrentQueue<string> _output = new();
    private readonly int _speed;
    private readonly (string Name, string Value)[] _settings;
    private RunnerProcess _owner;
    private Azurite _azurite;
    private string _routeToStorage;
    private string _only;
    private RunnerStorage _storage;
    private Process _process;

    private RunnerProcess(int speed, (string, string)[] settings) => (_speed, _settings) = (speed, settings);

    public string DataFolder => field ??= _owner?.DataFolder ?? Directory.CreateTempSubdirectory("finova-test-").FullName;

    public string ConnectionString => (_owner ?? this)._azurite.ConnectionString;

    public override RunnerStorage Storage => _storage ??= new(ConnectionString);

    public override JsonData Sandbox => JsonData.Parse(File.ReadAllText(SandboxFile));

    /// <summary>
    /// False from just before a kill until the restart, when <see cref="RunningApp.BaseUrl"/> may be some other process's.
    /// </summary>
    public bool IsServing { get; private set; }

    /// <summary>All that the process has printed, across restarts.</summary>
    public string Output => string.Join('\n', _output);

    private string SandboxFile => Path.Combine(DataFolder, "sandbox.json");

    /// <summary>Takes seconds, so use <see cref="SharedRunner"/> unless the test moves the clock, needs settings or kills.</summary>
    public static Task<RunnerProcess> StartAsync(int speed = 600, params (string Name, string Value)[] settings) =>
        new RunnerProcess(speed, settings).BeginAsync();

    /// <summary>The process reaches its storage by the connection string that <paramref name="reroute"/> makes of the real one.</summary>
    public static Task<RunnerProcess> StartAsync(Func<string, string> reroute, params (string Name, string Value)[] settings) =>
        new RunnerProcess(600, settings).BeginAsync(reroute);

    /// <summary><paramref name="fill"/> puts data into its storage and its data folder, before the process starts.</summary>
    public static Task<RunnerProcess> StartWithAsync(Func<RunnerProcess, Task> fill) => new RunnerProcess(600, []).BeginAsync(fill: fill);

    /// <summary>A second process on this one's storage and data folder. Start the two in turn, and dispose of the peer first.</summary>
    public Task<RunnerProcess> StartPeerAsync() => new RunnerProcess(_speed, _settings) { _owner = this }.BeginAsync(_ => _routeToStorage);

    /// <summary>A process that runs only the HTTP functions, as Azure's HTTP instances do.</summary>
    public static Task<RunnerProcess> StartHttpOnlyAsync(int speed, params (string Name, string Value)[] settings) =>
        new RunnerProcess(speed, settings) { _only = "http" }.BeginAsync();

    /// <summary>A peer that runs one other group of functions, and serves nothing.</summary>
    public Task<RunnerProcess> StartWorkerAsync(string group) =>
        new RunnerProcess(_speed, [.. _settings, ("Finova__PublicUrl", $"{BaseUrl}")]) { _owner = this, _only = group }.BeginAsync();

    /// <summary>Starts the process on the same data and storage, killing the old one if it still runs.</summary>
    public async Task RestartAsync()
    {
        await KillAsync();
        var lastWritten = File.GetLastWriteTimeUtc(SandboxFile);
        var start = new ProcessStartInfo("dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "Finova.Local.dll"),
            "--port", "0", "--data", DataFolder, "--speed", $"{_speed}", "--storage", _routeToStorage ?? ConnectionString,
            .. _only is null ? [] : new[] { "--only", _only },
        ])
        { RedirectStandardOutput = true, RedirectStandardError = true };

        // A developer's own settings could name a real vault or provider.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("Finova__", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in _settings)
            start.Environment[name] = value;

        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        var waited = Stopwatch.StartNew();
        var isWorker = _only is not (null or "http");
        while (isWorker ? !Output.Contains("Running ") : !File.Exists(SandboxFile) || File.GetLastWriteTimeUtc(SandboxFile) == lastWritten)
        {
            if (_process.HasExited || waited.Elapsed > Patience)
                throw new InvalidOperationException($"The runner did not start:\n{Output}");
            await Task.Delay(100);
        }
        if (isWorker) return;
        BaseUrl = new Uri(Sandbox["base_url"]);
        OpenApi ??= new OpenApiDocument(await Api.Get("/openapi.json").Is(200));
        IsServing = true;
    }

    /// <summary>SIGKILL: the process gets no chance to finish anything. Its storage stays up.</summary>
    public async Task KillAsync()
    {
        if (_process is null)
            return;
        IsServing = false;
        // It has no children, and looking for them would give the requests in hand time to finish.
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
        _process = null;
    }

    /// <summary>SIGTERM. Gives the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return _process.ExitCode;
    }

    /// <summary>Gives the old storage, which is the caller's to stop. The next start uses the new.</summary>
    public Azurite SwapStorage(Azurite next)
    {
        (_routeToStorage, _storage) = (null, null);
        return Interlocked.Exchange(ref _azurite, next);
    }

    public async Task StopStorageAsync()
    {
        if (_azurite is not null)
            await _azurite.DisposeAsync();
        _azurite = null;
    }

    protected override async Task StopAsync()
    {
        await KillAsync();
        await StopStorageAsync();
        if (_owner is null)
            Directory.Delete(DataFolder, recursive: true);
    }

    private async Task<RunnerProcess> BeginAsync(Func<string, string> reroute = null, Func<RunnerProcess, Task> fill = null)
    {
        try
        {
            _azurite = _owner is null ? await Azurite.StartAsync(null) : null;
            _routeToStorage = reroute?.Invoke(ConnectionString);
            if (fill is not null) await fill(this);
            await RestartAsync();
            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }
}
