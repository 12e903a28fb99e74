using System.Diagnostics;
using System.Text.Json;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;

namespace Finova.Functions.Adapters;

/// <summary>
/// Stands in for Key Vault on a developer's machine: a JSON file that only its owner can read. A writer holds a lock that
/// dies with its process, and renames a finished copy over the file, so nobody ever sees half a write.
/// </summary>
public sealed class FileVault(string path) : IVault
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public async Task<string?> ReadAsync(string name)
    {
        SecretName.Check(name);
        string? value = null;
        await WhenFreeAsync(() => value = Load().GetValueOrDefault(name));
        return value;
    }

    public async Task WriteAsync(string name, string value)
    {
        SecretName.Check(name);
        await WhenFreeAsync(() => Save(name, value));
    }

    private Dictionary<string, string> Load()
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
            return JsonSerializer.Deserialize<Dictionary<string, string>>(file) ?? [];
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return [];
        }
    }

    private void Save(string name, string value)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using var turn = OpenAlone(path + ".lock", FileMode.OpenOrCreate);
        var secrets = Load();
        secrets[name] = value;

        // A killed writer may have left its draft, and only a new file is sure to be private.
        var draft = path + ".new";
        File.Delete(draft);
        using (var file = OpenAlone(draft, FileMode.CreateNew))
        {
            JsonSerializer.Serialize(file, secrets, Indented);
            file.Flush(flushToDisk: true);
        }
        File.Move(draft, path, overwrite: true);
    }

    private static FileStream OpenAlone(string file, FileMode mode)
    {
        var options = new FileStreamOptions { Mode = mode, Access = FileAccess.Write, Share = FileShare.None };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        return new FileStream(file, options);
    }

    /// <summary>.NET cannot wait for a file lock, so this polls. Windows reports a rename over an open file as a lack of access.</summary>
    private async Task WhenFreeAsync(Action use)
    {
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                use();
                return;
            }
            catch (JsonException)
            {
                throw new UnavailableException($"The secrets file {path} is damaged. Restore it, or start again with a new data folder.");
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (Stopwatch.GetElapsedTime(started) > Patience)
                    throw new UnavailableException($"The secrets file {path} is unavailable: {error.Message}", error);
                await Task.Delay(Random.Shared.Next(2, 20));
            }
        }
    }
}
