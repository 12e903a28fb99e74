using Finova.Core.Foundation;
using Microsoft.Extensions.Logging;

namespace Finova.Core.Operations;

/// <summary>The steps of the nightly run: check the books, copy what the archive lacks, and save the tables.</summary>
/// <param name="CheckedUpTo">The last book that was checked.</param>
/// <param name="CopiedUpTo">The last container and blob that was copied.</param>
/// <param name="Name">Of the backup, once its first step has been taken.</param>
[StoredAs("back_up")]
public sealed record RunBackup(
    bool IsChecked = false, string? CheckedUpTo = null, bool IsCopied = false, string? CopiedUpTo = null, string? Name = null) : Job
{
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>Runs the backup as a job, so that no function has to last longer than a step, and any instance can take the next.</summary>
[Service]
public sealed class NightlyBackup(
    BookCheck check, Backup backup, IBackupFiles files, PlainStorage plain, ChangeLog changes, Heartbeats heartbeats, Clock clock,
    ILogger<NightlyBackup> log, IArchive? archive = null) : IJobHandler<RunBackup>
{
    private const string BackedUpKey = "backed-up";
    private const int BlobsPerStep = 200;

    private static readonly Partition Home = new(Table.Platform, "backups");
    private static readonly TimeSpan CheckLasts = TimeSpan.FromMinutes(1), LongestStep = TimeSpan.FromMinutes(5);

    /// <summary>Does nothing while one is under way.</summary>
    public static Task StartAsync(Writer writer) => writer.ChangeAsync(Home, async transaction =>
    {
        if (await transaction.ReadCommittedAsync(KeyRange.Prefix(ScheduledJob.Prefix), 1) is []) transaction.Start(new RunBackup());
    });

    /// <summary>Whether the archive has all that the log builds on.</summary>
    public static async Task<bool> HasBaseAsync(PlainStorage plain, LedgerName ledger) =>
        ledger.IsLoggedFromBirth || await plain.Store.ReadAsync(LedgerName.Home, BackedUpKey) is not null;

    public async Task RunAsync(RunBackup job, JobRun run)
    {
        if (!await run.ClaimAsync(LongestStep)) return;
        var next = !job.IsChecked ? await CheckAsync(job) : !job.IsCopied ? await CopyAsync(job) : await SaveAsync(job);
        await run.FinishAsync(transaction =>
        {
            if (next is not null) run.Repeat(transaction, TimeSpan.Zero, next);
        });
    }

    /// <summary>A broken book is saved with the rest, as evidence.</summary>
    private async Task<RunBackup> CheckAsync(RunBackup job)
    {
        var until = clock.RealNow + CheckLasts;
        await foreach (var (book, fault) in check.EachAsync(new Watcher(), job.CheckedUpTo))
        {
            if (fault is not null)
            {
                Telemetry.BrokenBooks.Add(1);
                log.LogError("Book {Book} fails its check at entry {Entry}: {Problem}.", fault.Book, fault.Entry, fault.Problem);
            }
            if (clock.RealNow > until) return job with { CheckedUpTo = book };
        }
        return new(IsChecked: true);
    }

    /// <summary>A ledger that is older than its archive has logs and files of its own, which are copied once.</summary>
    private async Task<RunBackup> CopyAsync(RunBackup job)
    {
        if (archive is null || await HasBaseAsync(plain, (await changes.LedgerAsync())!)) return job with { IsCopied = true };
        var some = await ArchiveNames.Logs.Concat(ArchiveNames.Copied).Order(StringComparer.Ordinal).ToAsyncEnumerable()
            .SelectMany(container => plain.Blobs.ListAsync(container, "").Select(name => (Container: container, Name: name)))
            .Where(blob => string.CompareOrdinal($"{blob.Container}/{blob.Name}", job.CopiedUpTo) > 0).Take(BlobsPerStep).ToListAsync();
        foreach (var (container, name) in some)
        {
            if (await plain.Blobs.ReadAsync(container, name) is { } bytes) await archive.AddAsync(container, name, bytes);
        }
        return some is [.., var last] ? job with { CopiedUpTo = $"{last.Container}/{last.Name}" } : job with { IsCopied = true };
    }

    private async Task<RunBackup?> SaveAsync(RunBackup job)
    {
        BackupProgress progress;
        try
        {
            progress = await backup.StepAsync(files, job.Name is null ? await backup.BeginAsync()
                : await Backup.ResumeAsync(files, job.Name), new Watcher());
        }
        catch (BackupException error) when (job.Name is not null)
        {
            log.LogWarning("Backup {Name} begins again: {Reason}", job.Name, error.Message);
            return job with { Name = null };
        }
        if (progress.SoFar.FinishedAt is null) return job with { Name = progress.SoFar.Name };
        if (archive is not null) await plain.Store.UpsertAsync(LedgerName.Home, BackedUpKey, default(Done));
        await heartbeats.BeatAsync(Heartbeats.Backup);
        log.LogInformation("Backup {Name} holds {Rows} rows.", progress.SoFar.Name, progress.SoFar.Rows);
        return null;
    }
}
