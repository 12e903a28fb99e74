using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Tests.Support;

namespace Finova.Tests.Simulation;

/// <summary>The loss of the ledger's account, and the restore of a new one from the archive alone.</summary>
public static class Disaster
{
    /// <summary>The app's instances are killed, and those that replace them find the old account gone.</summary>
    public static void Strike(World world)
    {
        world.Ledger.IsDown = true;
        world.RestartAll();
    }

    /// <summary>Gives the refusal, if there is one. Otherwise the app goes on with the new account.</summary>
    /// <param name="stopAfter">Stops the first try after so many signs of progress, so that a second must resume it.</param>
    public static BackupException Restore(World world, DateTimeOffset? until = null, int stopAfter = -1)
    {
        var (lost, faults, restored) = (world.Ledger, world.Faults, new SimulatedAccount { IsBeingRestored = true });
        // Whatever the old instances still had on its way to the archive arrives first, and they add nothing more.
        (world.Faults, world.Archive.IsDown) = (Faults.None, true);
        world.Time.Run(45);
        var archive = new Dictionary<string, byte[]>(world.Archive.Blobs);
        world.Ledger = restored;
        var tool = new Instance(world);
        world.Ledger = lost;

        var source = new Source(archive);
        var plan = new RestorePlan(source, source) { Until = until };
        var error = Run(new Watcher((_, _) =>
        {
            if (stopAfter-- == 0) throw new OperationCanceledException();
        }));
        if (error is OperationCanceledException) error = Run(new Watcher());
        world.Archive.IsDown = false;
        if (error is not null) return Assert.IsType<BackupException>(error);
        restored.IsBeingRestored = false;
        (world.Ledger, world.Faults) = (restored, faults);
        world.RestartAll();
        return null;

        Exception Run(Watcher watcher)
        {
            var (thrown, hasEnded) = (default(Exception), false);
            tool.Start(on =>
                Record.ExceptionAsync(async () => Assert.Empty((await on.Get<Restore>().RunAsync(plan, watcher)).Books.Faults)),
                result => (thrown, hasEnded) = (result, true), () => Assert.Fail("The tool died."));
            Assert.True(world.Time.RunUntil(() => hasEnded, 3600));
            return thrown;
        }
    }

    private sealed class Source(Dictionary<string, byte[]> blobs) : IBlobs, IBackupFiles
    {
        public Task WriteAsync(string container, string name, byte[] content) =>
            throw new InvalidOperationException("A restore only reads its source.");

        public Task<Stream> CreateAsync(string path) => throw new InvalidOperationException("A restore only reads its source.");

        public Task<byte[]> ReadAsync(string container, string name) => Task.FromResult(blobs.GetValueOrDefault($"{container}/{name}"));

        public IAsyncEnumerable<string> ListAsync(string container, string prefix) => Streams.Of(blobs.Keys
            .Where(path => path.StartsWith($"{container}/{prefix}", StringComparison.Ordinal)).Select(path =>
                path[(container.Length + 1)..])
            .Order(StringComparer.Ordinal));

        public async Task<Stream> OpenAsync(string path) => await ReadAsync("backups", path) is { } bytes ? new MemoryStream(bytes) : null;

        public IAsyncEnumerable<string> ListAsync() => ListAsync("backups", "");
    }
}
