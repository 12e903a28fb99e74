using System.Text.Json.Nodes;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

/// <summary>
/// What Bicep predicts that the template will make. A value known only during a deployment stays an expression in brackets.
/// </summary>
public sealed class Template : IAsyncLifetime
{
    private readonly string _copy = Directory.CreateTempSubdirectory("finova-infra-").FullName;
    private JsonArray _resources;

    public JsonNode Compiled { get; private set; }

    public Dictionary<string, string> AppSettings =>
        Assert.Single(Resources("Microsoft.Web/sites/config"))["properties"].AsObject()
            .ToDictionary(pair => pair.Key, pair => (string)pair.Value);

    public List<JsonNode> Resources(string type) => [.. _resources.Where(resource => (string)resource["type"] == type)];

    public async Task InitializeAsync()
    {
        await RunAsync("dotnet", "restore", "infra/tools.proj", "--disable-build-servers");
        var bicep = await RunAsync("dotnet", "msbuild", "infra/tools.proj", "-getProperty:Bicep");

        // A snapshot is written beside its parameters, so it is taken of a copy.
        var infra = Repository.PathOf("infra");
        Directory.CreateDirectory(Path.Combine(_copy, "modules"));
        foreach (var file in Directory.GetFiles(infra, "*.bicep*", SearchOption.AllDirectories))
            File.Copy(file, Path.Combine(_copy, Path.GetRelativePath(infra, file)));

        var id = Guid.Empty.ToString();
        await RunAsync(
            bicep, "snapshot", Path.Combine(_copy, "main.bicepparam"), "--mode", "overwrite", "--subscription-id", id, "--tenant-id", id);
        _resources = JsonNode.Parse(File.ReadAllText(Path.Combine(_copy, "main.snapshot.json")))["predictedResources"].AsArray();
        Compiled = JsonNode.Parse(await RunAsync(bicep, "build", Path.Combine(_copy, "main.bicep"), "--stdout"));
    }

    public Task DisposeAsync()
    {
        Directory.Delete(_copy, recursive: true);
        return Task.CompletedTask;
    }

    private static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var (exitCode, output, errors) = await Repository.RunAsync(program, arguments);
        Assert.True(exitCode == 0, output + errors);
        return output;
    }
}
