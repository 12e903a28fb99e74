using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Local;

/// <summary>The folder that holds everything a runner keeps. Runners that share their storage may share it too.</summary>
internal sealed class DataFolder : IDisposable
{
    public const string SandboxFile = "sandbox.json";

    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        WriteIndented = true,
    };

    private IDisposable? _presence;

    private DataFolder(string root) => Root = root;

    public string Root { get; }

    /// <param name="alone">Two emulators would overwrite each other's files, so a runner that starts one admits no other.</param>
    public static async Task<DataFolder> OpenAsync(string path, bool alone, CancellationToken cancellation)
    {
        try
        {
            var folder = new DataFolder(OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path).FullName
                : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute).FullName);
            using var opening = await folder.LockAsync("open", cancellation);
            var presence = folder.PathOf("runner.lock");
            using (var first = FileLock.TryAcquire(presence))
            {
                // Scripts wait for this file to learn that a runner is serving, so an earlier run's must not fool them.
                if (first is not null)
                    File.Delete(folder.PathOf(SandboxFile));
            }

            folder._presence = FileLock.TryAcquire(presence, shared: !alone)
                ?? throw new StartupException($"Another runner is using {folder.Root}: stop it, or pass --data <another folder>.");
            return folder;
        }
        catch (Exception refused) when (refused is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StartupException($"The data folder '{path}' cannot be written to: pass --data <another folder>.", refused);
        }
    }

    /// <summary>For a command that looks into a folder, whether or not a runner is using it.</summary>
    public static DataFolder? Find(string path) => Directory.Exists(path) ? new DataFolder(Path.GetFullPath(path)) : null;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Waits for a turn at something that only one of the folder's runners may do at a time.</summary>
    public Task<IDisposable> LockAsync(string name, CancellationToken cancellation = default) =>
        FileLock.AcquireAsync(PathOf($"{name}.lock"), TimeSpan.FromMinutes(5), cancellation);

    public IDisposable? TryLock(string name) => FileLock.TryAcquire(PathOf($"{name}.lock"));

    public T? Read<T>(string name)
        where T : class
    {
        try
        {
            return File.Exists(PathOf(name)) ? JsonSerializer.Deserialize<T>(File.ReadAllBytes(PathOf(name)), Json) : null;
        }
        catch (JsonException damaged)
        {
            throw new StartupException($"{PathOf(name)} is damaged: delete it and start again.", damaged);
        }
    }

    /// <summary>Only the user can read the file, and a reader sees the old contents or the new, never a part.</summary>
    public void Write<T>(string name, T value)
    {
        var draft = PathOf($"{name}.{Environment.ProcessId}.tmp");
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        using (var stream = new FileStream(draft, options))
        {
            JsonSerializer.Serialize(stream, value, Json);
            stream.Flush(flushToDisk: true);
        }

        File.Move(draft, PathOf(name), overwrite: true);
    }

    public void Dispose() => _presence?.Dispose();
}
