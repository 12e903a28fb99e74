using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>What a restore is to start from: a backup, the log of changes after it, or both.</summary>
/// <param name="Backup">Null for a ledger that was logged from its birth, and has no backup yet.</param>
/// <param name="Ledger">The name that the log is under. Null if the backup was made without an archive.</param>
public sealed record RestoreSource(Manifest? Backup, Stamp? Ledger)
{
    /// <summary>All that was changed since this real time is to be taken from the log.</summary>
    public DateTimeOffset LogFrom => (Backup?.StartedAt ?? Ledger!.At) - Operations.Backup.Margin;

    /// <summary>By default, the latest backup of the ledger that last wrote to the archive.</summary>
    public static async Task<RestoreSource> ChooseAsync(IBackupFiles files, IBlobs? archive, string? name, DateTimeOffset? until)
    {
        var ledgers = archive is null ? [] : await archive.ListAsync(ArchiveNames.Ledgers, "").Select(one => new Stamp(one)).ToListAsync();
        if (name is not null)
        {
            var named = await Manifest.ReadAsync(files, name);
            return (named.FinishedAt ?? named.StartedAt) > until ? throw new BackupException($"Backup {name} ended after that time.")
                : Of(named);
        }

        var ledger = ledgers.Where(one => !(one.At > until)).LastOrDefault();
        foreach (var candidate in Enumerable.Reverse(await Manifest.NamesAsync(files)))
        {
            var manifest = await Manifest.ReadAsync(files, candidate);
            if (!((manifest.FinishedAt ?? manifest.StartedAt) > until) && (ledger is null || manifest.Ledger == ledger))
                return Of(manifest);
        }
        if (ledger is not { } only)
        {
            throw new BackupException(until is null ? "No backup was found there."
            : "No backup there had ended by that time.");
        }

        var marker = Encoding.UTF8.GetString(await archive!.ReadAsync(ArchiveNames.Ledgers, only.Value) ?? []);
        return Stored.Readable<LedgerName>(new Row(only.Value, Write.CurrentFormat, marker, "")) is { IsLoggedFromBirth: true }
            ? new(null, only)
            : throw new BackupException($"The log that began at {Wire.Instant(only.At)} has no backup to build on. "
                + $"Name an older backup, or pass --until {Wire.Instant(only.At.AddMilliseconds(-1))}.");

        RestoreSource Of(Manifest manifest) => new(manifest, manifest.Ledger is { } logged && ledgers.Contains(logged) ? logged : null);
    }
}
