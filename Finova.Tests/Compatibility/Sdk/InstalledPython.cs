using Finova.Tests.Support;

namespace Finova.Tests.Compatibility;

/// <summary>The Python package, built by Debian's setuptools and wheel and installed with no package index.</summary>
[CollectionDefinition(nameof(InstalledPython))]
public sealed class InstalledPythonUsers : ICollectionFixture<InstalledPython>;

public sealed class InstalledPython : IAsyncLifetime
{
    internal Scratch Scratch { get; } = new();

    public string Program => Scratch.PathOf("venv/bin/python");

    public async Task InitializeAsync()
    {
        // A copy, because setuptools builds inside the source folder.
        await Scratch.RunAsync("cp", "-r", Repository.PathOf("sdk/python"), "source");
        await Scratch.RunAsync("/usr/bin/python3", "-m", "venv", "--without-pip", "--system-site-packages", "venv");
        await Scratch.RunAsync(Program, "-m", "pip", "install", "--no-index", "--no-build-isolation", "./source");
        Directory.Delete(Scratch.PathOf("source"), recursive: true);
    }

    public Task<string> RunAsync(string script, params string[] arguments) =>
        Scratch.RunAsync([Program, Repository.PathOf($"Finova.Tests/Compatibility/Sdk/python/{script}"), .. arguments]);

    public Task DisposeAsync()
    {
        Scratch.Dispose();
        return Task.CompletedTask;
    }
}
