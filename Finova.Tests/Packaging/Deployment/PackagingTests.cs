using System.IO.Compression;
using System.Reflection;
using System.Text;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

/// <summary>Whether the real app can be packaged depends on the NuGet feed, so these use a small folder of the same shape.</summary>
[Trait("Suite", "Tools")]
public sealed class PackagingTests : IDisposable
{
    private const string Queues = "Microsoft.Azure.WebJobs.Extensions.Storage.Queues";

    private readonly string _folder = Directory.CreateTempSubdirectory("finova package ").FullName;

    public PackagingTests()
    {
        Directory.CreateDirectory(InApp(".azurefunctions"));
        File.Copy(Repository.PathOf("host.json"), InApp("host.json"));
        File.WriteAllText(InApp("worker.config.json"), "{}");
        File.WriteAllText(InApp("Finova.Functions.dll"), "/v1/apps/", Encoding.Unicode);
        File.WriteAllText(InApp(".azurefunctions/function.deps.json"), $$"""{"libraries": {"{{Queues}}/5.3.8": {} } }""");
        File.WriteAllText(InApp("functions.metadata"), """
            [{"bindings": [{"type": "httpTrigger", "route": "v1/{*path}"}, {"type": "queueTrigger"}, {"type": "timerTrigger"}]},
             {"bindings": [{"type": "orchestrationTrigger"}, {"type": "activityTrigger"}]}]
            """);
        File.WriteAllText(Extensions, $"""<PackageReference Include="{Queues}" Version="5.3.8" />""");
    }

    private string Extensions => Path.Combine(_folder, "WorkerExtensions.csproj");

    private string Zip => Path.Combine(_folder, "finova.zip");

    [Fact]
    public async Task A_sound_folder_is_zipped_from_its_top_with_the_hosts_hidden_folder()
    {
        var (exitCode, output, errors) = await PackageAsync(InApp(""), Extensions);
        Assert.True(exitCode == 0, output + errors);
        using var zip = ZipFile.OpenRead(Zip);
        Assert.Equal(
            [".azurefunctions/function.deps.json", "Finova.Functions.dll", "functions.metadata", "host.json", "worker.config.json"],
            zip.Entries.Select(entry => entry.FullName).Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData(".azurefunctions/function.deps.json", "5.3.8", "5.3.10", Queues + " 5.3.8 was substituted by 5.3.10")]
    [InlineData("host.json", "routePrefix", "prefix", "host.json must set routePrefix")]
    [InlineData("functions.metadata", "timerTrigger", "other", "functions.metadata has no timerTrigger")]
    [InlineData("functions.metadata", "v1/", "sandbox/", "The app has a sandbox route")]
    public Task A_fault_in_a_file_is_refused_by_name(string file, string before, string after, string sentence)
    {
        File.WriteAllText(InApp(file), File.ReadAllText(InApp(file)).Replace(before, after));
        return RefusedAsync(sentence);
    }

    [Fact]
    public Task A_folder_without_host_json_is_refused()
    {
        File.Delete(InApp("host.json"));
        return RefusedAsync("host.json is missing");
    }

    [Theory, InlineData("Finova.Local.dll"), InlineData("local.settings.json"), InlineData("local-secrets.json")]
    public Task A_local_file_is_refused(string file)
    {
        File.WriteAllText(InApp(file), "");
        return RefusedAsync($"{file} is for local use");
    }

    [Fact]
    public Task An_assembly_that_maps_the_sandbox_routes_is_refused()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Finova.Local.dll"), InApp("Finova.Functions.dll"), overwrite: true);
        return RefusedAsync("The app has a sandbox route");
    }

    [Fact]
    public async Task Nothing_is_wrong_with_the_real_build_but_what_its_feed_or_its_developer_put_there()
    {
        var built = $"{typeof(PackagingTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration}/net10.0";
        var (_, _, errors) = await PackageAsync(
            $"Finova.Functions/bin/{built}", $"Finova.Functions/obj/{built}/WorkerExtensions/WorkerExtensions.csproj");
        Assert.All(errors.Split('\n').Skip(1), problem => Assert.Matches(@"was substituted by \d|^local[.-]", problem));
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private async Task RefusedAsync(string sentence)
    {
        File.WriteAllText(Zip, "an earlier package");
        var (exitCode, _, errors) = await PackageAsync(InApp(""), Extensions);
        Assert.StartsWith($"No package was made.\n{sentence}", errors);
        Assert.Equal((1, false), (exitCode, File.Exists(Zip)));
    }

    private Task<(int ExitCode, string Output, string Errors)> PackageAsync(string from, string extensions) =>
        Repository.RunAsync("node", "infra/package.mjs", "--from", from, "--extensions", extensions, "--out", Zip);

    private string InApp(string file) => Path.Combine(_folder, "app", file);
}
