using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;
using Finova.Core.Merchants;

namespace Finova.Local.Emulator;

/// <summary>Azurite on free loopback ports. It saves and exits when disposed, and also when this process is killed.</summary>
public sealed class Azurite : IAsyncDisposable
{
    /// <summary>In the data folder for as long as Azurite is using it.</summary>
    public const string PidFile = "azurite.pid";

    // The emulator's account. Its key is the same everywhere, and is published by Microsoft.
    private const string Account = "devstoreaccount1";
    private const string AccountKey = "Eby8vdM02xNOcqFlqUwJPLlmEtlCDXJ1OUzFT50uSRZ6IFsuFq2UVErCz4I6tq/K1SZFPTOtr/KBHBeksoGMGw==";

    private static readonly TimeSpan StartPatience = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(25);

    private readonly Process _node;
    private int _disposed;

    private Azurite(Process node)
    {
        _node = node;
        Exited = node.WaitForExitAsync();
    }

    public string ConnectionString { get; private set; } = "";

    public Task Exited { get; }

    /// <param name="dataFolder">Where the data is kept, or null to keep it in memory.</param>
    /// <param name="onInstall">Called when a download begins, which is only on the user's first run.</param>
    /// <param name="isIndexed">False only to check that <c>azurite-indexes.cjs</c> changes no result.</param>
    public static async Task<Azurite> StartAsync(
        string? dataFolder, Action? onInstall = null, bool isIndexed = true, CancellationToken cancellation = default)
    {
        await AzuriteInstallation.EnsureAsync(onInstall, cancellation);
        var pidFile = dataFolder is null ? "" : Path.Combine(Directory.CreateDirectory(dataFolder).FullName, PidFile);
        await WaitForPredecessorAsync(pidFile, cancellation);

        string[] persistence = dataFolder is null ? ["--inMemoryPersistence"] : ["--location", Path.GetFullPath(dataFolder)];
        var azurite = new Azurite(AzuriteInstallation.Launch("node",
        [
            Path.Combine(AppContext.BaseDirectory, "Emulator", "azurite-host.cjs"), AzuriteInstallation.EntryScript, pidFile,
            isIndexed ? "indexed" : "plain",
            "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
            "--blobPort", "0", "--queuePort", "0", "--tablePort", "0",
            "--skipApiVersionCheck", "--disableTelemetry", "--silent", .. persistence,
        ]));
        try
        {
            azurite.ConnectionString = await azurite.ReadConnectionStringAsync(cancellation);
            return azurite;
        }
        catch
        {
            await azurite.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;

        _node.StandardInput.Close();
        if (await Task.WhenAny(Exited, Task.Delay(StopPatience)) != Exited)
            _node.Kill(entireProcessTree: true);
        _node.Dispose();
    }

    private async Task<string> ReadConnectionStringAsync(CancellationToken cancellation)
    {
        var complaints = _node.StandardError.ReadToEndAsync(CancellationToken.None);
        var line = _node.StandardOutput.ReadLineAsync(CancellationToken.None).AsTask();
        if (await Task.WhenAny(line, Task.Delay(StartPatience, cancellation)) != line)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new StartupException("The storage emulator did not start in time: check that `node --version` is 20 or later.");
        }

        if (await line is not { } json)
        {
            var reason = (await complaints).Split('\n').FirstOrDefault(text => text.Contains("error", StringComparison.OrdinalIgnoreCase));
            throw new StartupException(
                $"The storage emulator stopped ({reason?.Trim() ?? "no reason given"}): use Node 20 or later, or try a new --data folder.");
        }

        var endpoints = JsonSerializer.Deserialize<Dictionary<string, int>>(json)!
            .Select(service => $"{service.Key}Endpoint=http://127.0.0.1:{service.Value}/{Account}");
        return $"DefaultEndpointsProtocol=http;AccountName={Account};AccountKey={AccountKey};{string.Join(';', endpoints)}";
    }

    /// <summary>The emulator of a runner that was killed a moment ago may still be saving.</summary>
    private static async Task WaitForPredecessorAsync(string pidFile, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); RunningProcessId(pidFile) is { } id; await Task.Delay(50, cancellation))
        {
            if (waited.Elapsed > StopPatience)
                throw new StartupException($"A storage emulator is still using {Path.GetDirectoryName(pidFile)}: stop process {id}.");
        }
    }

    private static int? RunningProcessId(string pidFile)
    {
        try
        {
            if (!File.Exists(pidFile) || !int.TryParse(File.ReadAllText(pidFile), out var id))
                return null;

            // A process younger than the file has only inherited the id, and one with no memory is dead but not yet reaped.
            using var process = Process.GetProcessById(id);
            return process.WorkingSet64 > 0 && process.StartTime < File.GetLastWriteTime(pidFile).AddSeconds(2) ? id : null;
        }
        catch (Exception gone) when (gone is IOException or ArgumentException or InvalidOperationException or Win32Exception)
        {
            return null;
        }
    }
}
