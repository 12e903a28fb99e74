using System.Diagnostics;
using System.Reflection;

namespace Finova.Tests.Packaging;

/// <summary>The folder that <c>dotnet publish</c> makes of the Functions app that was built with these tests.</summary>
public sealed class PublishedApp : IAsyncLifetime
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("finova-publish-").FullName;

    public async Task InitializeAsync()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Finova.sln")))
            root = root.Parent ?? throw new InvalidOperationException("These tests must run inside the repository.");

        var configuration = typeof(PublishedApp).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        using var publish = Process.Start(new ProcessStartInfo(
            "dotnet", ["publish", "Finova.Functions", "--no-build", "--disable-build-servers", "-c", configuration, "-o", Folder])
        { WorkingDirectory = root.FullName, RedirectStandardOutput = true });
        try
        {
            var output = await publish.StandardOutput.ReadToEndAsync().WaitAsync(TimeSpan.FromMinutes(3));
            await publish.WaitForExitAsync();
            Assert.True(publish.ExitCode == 0, output);
        }
        finally
        {
            publish.Kill(entireProcessTree: true);
        }
    }

    public Task DisposeAsync()
    {
        Directory.Delete(Folder, recursive: true);
        return Task.CompletedTask;
    }
}
