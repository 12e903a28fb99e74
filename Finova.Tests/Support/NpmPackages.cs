namespace Finova.Tests.Support;

/// <summary>Tools from npm, installed once for each user.</summary>
internal static class NpmPackages
{
    /// <summary>Gives the folder that holds their <c>node_modules</c>.</summary>
    public static async Task<string> InstallAsync(params string[] packages)
    {
        var cache = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.Create);
        var name = string.Join('-', packages).Replace('@', '-').Replace('/', '-');
        var folder = Directory.CreateDirectory(Path.Combine(cache, "finova", name)).FullName;
        var installed = Path.Combine(folder, "installed");
        if (!File.Exists(installed))
        {
            await RunAsync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", .. packages]);
            await File.WriteAllTextAsync(installed, "");
        }
        return folder;
    }

    public static async Task<string> RunAsync(string program, params string[] arguments)
    {
        var (exitCode, output, errors) = await Repository.RunAsync(program, arguments);
        Assert.True(exitCode == 0, $"{program} {arguments[0]} failed:\n{output}\n{errors}");
        return output;
    }
}
