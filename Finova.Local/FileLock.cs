using System.Diagnostics;

namespace Finova.Local;

/// <summary>A lock between processes. The operating system releases it when its holder dies, so it is never stale.</summary>
internal static class FileLock
{
    /// <summary>Gives null when the lock is taken. Shared holders admit each other, and keep an exclusive one out.</summary>
    public static IDisposable? TryAcquire(string path, bool shared = false)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, shared ? FileShare.Read : FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }

    public static async Task<IDisposable> AcquireAsync(string path, TimeSpan patience, CancellationToken cancellation = default)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < patience; await Task.Delay(25, cancellation))
        {
            if (TryAcquire(path) is { } held)
                return held;
        }

        throw new StartupException($"Another runner has held {path} for too long: stop it and try again.");
    }
}
