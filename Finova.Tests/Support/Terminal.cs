using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Finova.Tests.Support;

/// <summary>The runner as a developer starts it: with its own Azurite, judged by what it prints and how it exits.</summary>
internal sealed class Terminal : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    // Named in full, so that a test may empty the PATH.
    private static readonly string DotnetRoot = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    public Terminal(string[] arguments, params (string Name, string Value)[] environment)
        : this(new ProcessStartInfo(
            Path.Combine(DotnetRoot, "dotnet"), [Path.Combine(AppContext.BaseDirectory, "Finova.Local.dll"), .. arguments]), environment)
    {
    }

    private Terminal(ProcessStartInfo start, params (string Name, string Value)[] environment)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("Finova_", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in environment)
            start.Environment[name] = value;

        _process = Process.Start(start);
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public IReadOnlyList<string> Lines => [.. _lines];

    public string Output => string.Join('\n', _lines);

    public string BaseUrl => Lines.Single(line => line.StartsWith("Finova is serving at ", StringComparison.Ordinal)).Split(' ')[^1];

    /// <summary>Another program, such as an installed copy of the tool.</summary>
    public static Terminal Start(string program, string[] arguments, string directory) =>
        new(new ProcessStartInfo(program, arguments) { WorkingDirectory = directory }, ("DOTNET_ROOT", DotnetRoot));

    /// <summary>Runs a command that ends by itself.</summary>
    public static async Task<Ending> RunAsync(params string[] arguments)
    {
        await using var terminal = new Terminal(arguments);
        return await terminal.EndAsync();
    }

    public async Task<Ending> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return new Ending(_process.ExitCode, Output);
    }

    /// <summary>Runs a line in a shell, as if it were pasted, and gives the JSON that it prints.</summary>
    public static async Task<JsonData> PasteAsync(string line)
    {
        using var shell = Process.Start(new ProcessStartInfo("sh", ["-c", line])
        {
            RedirectStandardOutput = true,
            Environment = { ["no_proxy"] = "127.0.0.1" },
        });
        return JsonData.Parse(await shell.StandardOutput.ReadToEndAsync().WaitAsync(Patience));
    }

    /// <summary>Waits for the end of the welcome, and gives the curl lines in it.</summary>
    public async Task<string[]> ServingAsync()
    {
        await Eventually.Passes(() => Assert.True(_process.HasExited || Output.Contains("Ctrl+C"), Output), (int)Patience.TotalSeconds);
        Assert.False(_process.HasExited, Output);
        return [.. Lines.Select(line => line.Trim()).Where(line => line.StartsWith("curl ", StringComparison.Ordinal))];
    }

    /// <summary>Asserts that the runner gives up by itself, and gives the one line that it prints.</summary>
    public async Task<string> RefusalAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Patience);
        Assert.Equal(1, _process.ExitCode);
        return Assert.Single(Lines);
    }

    public async Task<int> TerminateAsync()
    {
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {_process.Id}"]);
        await _process.WaitForExitAsync().WaitAsync(Patience);
        return _process.ExitCode;
    }

    /// <summary>SIGKILL, to the runner alone.</summary>
    public async Task KillAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync().WaitAsync(Patience);
    }

    public async ValueTask DisposeAsync()
    {
        if (!_process.HasExited)
            await TerminateAsync();
        _process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
            _lines.Enqueue(line.Data);
    }
}

internal sealed record Ending(int Code, string Output)
{
    /// <summary>Asserts the exit code, and gives what was printed.</summary>
    public string Exits(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}:\n{Output}");
        return Output;
    }
}
