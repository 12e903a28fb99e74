using System.ComponentModel;
using System.Diagnostics;

namespace Finova.Local.Emulator;

/// <summary>One copy of Azurite for each user, fetched with npm on first use.</summary>
internal static class AzuriteInstallation
{
    /// <summary>The last version that runs on Node 20.</summary>
    public const string Version = "3.35.0";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static string EntryScript => Path.Combine(Folder, "node_modules", "azurite", "dist", "src", "azurite.js");

    private static bool IsPresent => File.Exists(EntryScript);

    private static string Folder => Path.Combine(UserCache, "finova", $"azurite-{Version}");

    private static string UserCache =>
        Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } cache ? cache
        : OperatingSystem.IsWindows() ? Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData)
        : Path.Combine(Home, ".cache");

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    public static async Task EnsureAsync(Action? onInstall, CancellationToken cancellation)
    {
        try
        {
            if (!IsPresent)
                await InstallOnceAsync(onInstall, cancellation);
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"The storage emulator cannot be installed in {Folder}: set XDG_CACHE_HOME to a folder that you can write to.", refused);
        }
    }

    /// <summary>Starts node or npm with all three of its streams piped to us.</summary>
    public static Process Launch(string program, IEnumerable<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception missing)
        {
            throw new StartupException(
                "The storage emulator needs Node and npm on the PATH: install Node 20 or later, or pass --storage <connection string>.",
                missing);
        }
    }

    private static async Task InstallOnceAsync(Action? onInstall, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder)!);
        using var installing = await FileLock.AcquireAsync(Folder + ".lock", Patience, cancellation);
        if (IsPresent)
            return;

        // The folder takes its real name only when it is whole, so an interrupted install is never mistaken for a good one.
        var partial = Folder + ".partial";
        foreach (var leftover in new[] { partial, Folder }.Where(Directory.Exists))
            Directory.Delete(leftover, recursive: true);
        Directory.CreateDirectory(partial);
        await InstallAsync(partial, onInstall, cancellation);
        Directory.Move(partial, Folder);
    }

    private static async Task InstallAsync(string folder, Action? onInstall, CancellationToken cancellation)
    {
        string[] install = ["install", $"azurite@{Version}", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund"];
        using var npm = OperatingSystem.IsWindows() ? Launch("cmd", ["/c", "npm", .. install]) : Launch("npm", install);
        onInstall?.Invoke();
        npm.BeginOutputReadLine();
        npm.BeginErrorReadLine();
        var advice = $"npm could not install the storage emulator: see why with `npm install azurite@{Version}`, then try again.";
        try
        {
            await npm.WaitForExitAsync(cancellation).WaitAsync(Patience, cancellation);
        }
        catch (TimeoutException slow)
        {
            throw new StartupException(advice, slow);
        }
        finally
        {
            npm.Kill(entireProcessTree: true);
        }

        if (npm.ExitCode != 0)
            throw new StartupException(advice);
    }
}
