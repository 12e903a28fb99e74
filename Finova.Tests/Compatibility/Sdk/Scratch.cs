using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

/// <summary>A folder outside the checkout, where a merchant's developer would work.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("finova-sdk-").FullName;

    /// <summary>The fenced blocks of one language in a page of the manual.</summary>
    public static string[] Blocks(string page, string language) =>
    [
        .. Regex.Matches(File.ReadAllText(Repository.PathOf(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value),
    ];

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>A command may begin with <c>NAME=value</c> settings.</summary>
    public Terminal Start(params string[] command) => Terminal.Start("env", ["no_proxy=127.0.0.1", .. command], Folder);

    public async Task<string> RunAsync(params string[] command)
    {
        await using var terminal = Start(command);
        return (await terminal.EndAsync()).Exits(0);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
