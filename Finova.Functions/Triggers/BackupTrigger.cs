using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Microsoft.Azure.Functions.Worker;
using Microsoft.Extensions.Logging;

namespace Finova.Functions.Triggers;

public sealed class BackupTrigger(
    BookCheck check, Backup backup, IBackupFiles files, Heartbeats heartbeats, Readings readings, ILogger<BackupTrigger> log)
{
    /// <summary>At 03:00 in East Africa, after the purge. A broken book is saved with the rest, as evidence.</summary>
    [Function(nameof(BackUpNightly))]
    public Task BackUpNightly([TimerTrigger("0 0 0 * * *")] TimerInfo timer, CancellationToken cancellation) =>
        readings.SendAfterAsync(() => CheckAndBackUpAsync(cancellation));

    private async Task CheckAndBackUpAsync(CancellationToken cancellation)
    {
        var watcher = new Watcher(cancellation: cancellation);
        foreach (var fault in (await check.RunAsync(watcher)).Faults)
        {
            Telemetry.BrokenBooks.Add(1);
            log.LogError("Book {Book} fails its check at entry {Entry}: {Problem}.", fault.Book, fault.Entry, fault.Problem);
        }
        var manifest = await backup.RunAsync(files, watcher);
        await heartbeats.BeatAsync(Heartbeats.Backup);
        log.LogInformation("Backup {Name} holds {Rows} rows.", manifest.Name, manifest.Rows);
    }
}
