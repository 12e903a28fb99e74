using System.Diagnostics;

namespace Finova.Bench.Load;

/// <summary>A <see cref="Server"/> in a process of its own.</summary>
internal sealed class ServerProcess : IAsyncDisposable
{
    private readonly Process _process;

    private ServerProcess(Process process) => _process = process;

    public Uri Address { get; private set; } = null!;

    public static async Task<ServerProcess> StartAsync(Design design, string storage, string data, string callback, string? archive)
    {
        string[] arguments = [typeof(Side).Assembly.Location, Server.Command, design.ToString(), storage, data, callback];
        var server = new ServerProcess(
            Process.Start(new ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { [Server.ArchiveVariable] = archive },
            })!);
        server.Address = new Uri(await server.ReadLineAsync());
        return server;
    }

    public async Task<string> AskAsync(string line)
    {
        await _process.StandardInput.WriteLineAsync(line);
        return await ReadLineAsync();
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await _process.WaitForExitAsync();
        _process.Dispose();
    }

    private async Task<string> ReadLineAsync() => await _process.StandardOutput.ReadLineAsync().WaitAsync(Side.Patience)
        ?? throw new InvalidOperationException("The server has stopped.");
}
