using System.Reflection;
using System.Text.RegularExpressions;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

[Trait("Suite", "Tools")]
public sealed class PackageTests : IDisposable
{
    private readonly string _outside = Directory.CreateTempSubdirectory("finova-package-").FullName;

    [Fact]
    public async Task The_package_installed_outside_the_checkout_takes_a_payment_to_a_verified_webhook()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Finova.sln")))
            root = root.Parent ?? throw new InvalidOperationException("These tests must run inside the repository.");
        var configuration = typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        var (feed, tools) = (Path.Combine(_outside, "feed"), Path.Combine(_outside, "tools"));
        await RunAsync("dotnet", "pack", Path.Combine(root.FullName, "Finova.Local"), "--no-build", "--disable-build-servers", "-c",
            configuration, "-o", feed);
        await RunAsync("dotnet", "tool", "install", "Finova.Tool", "--source", feed, "--tool-path", tools);
        var finova = Path.Combine(tools, "finova");

        await using var up = Terminal.Start(finova, ["up", "--port", "0"], _outside);
        var curl = await up.ServingAsync();
        await Eventually.Passes(() => Assert.Contains("signature verified: 502500", up.Output), seconds: 120);

        var alias = Regex.Match(curl[1], "\"alias\":\"(\\d+)\"").Groups[1].Value;
        await RunAsync(finova, "pay", alias);
        await Eventually.Passes(() => Assert.Contains($"for Lipa Number {alias}, now paid.", up.Output));
        Assert.Contains("Entries: 2. Broken books: 0.", await RunAsync(finova, "verify"));
    }

    public void Dispose() => Directory.Delete(_outside, recursive: true);

    private async Task<string> RunAsync(string program, params string[] arguments)
    {
        await using var terminal = Terminal.Start(program, arguments, _outside);
        return (await terminal.EndAsync()).Exits(0);
    }
}
