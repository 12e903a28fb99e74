using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

/// <param name="Logs">The archive, or else the blobs of the account that was backed up. Null only if they are lost for good.</param>
/// <param name="Name">Null for the latest backup.</param>
/// <param name="NumbersToSkip">At least as many Lipa Numbers as were issued after the backup began.</param>
public sealed record RestorePlan(IBackupFiles Files, IBlobs? Logs, string? Name = null, int? NumbersToSkip = null,
    bool HoldsPayouts = false)
{
    /// <summary>In real time. By default the restore goes as far as the log does.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>The tables beside <see cref="Logs"/>, which may still say how far Lipa Numbers had come.</summary>
    public IStore? OldTables { get; init; }
}

/// <param name="LoggedUntil">The time of the last change that was taken from the log. Null if there was none.</param>
/// <param name="NumbersSkipped">Zero if it is known which numbers were issued.</param>
public sealed record RestoreReport(
    Manifest? Backup, DateTimeOffset? LoggedUntil, IReadOnlyList<Payout> Replayed, int NumbersSkipped, CheckReport Books);

/// <summary>Fills empty tables from a backup and the log after it, and allows for whatever else may have happened since.</summary>
[Service]
public sealed class Restore(
    WholeTables tables, PlainStorage plain, Writer writer, PayoutLog log, PayoutReplay replay, WebhookIds webhookIds, NumberSupply numbers,
    Inbox inbox, BookCheck check, PayoutHold hold, Background background, Clock clock)
{
    public const int NumbersSkippedPerDay = 5000;

    private const string ProgressKey = "restoring";

    public async Task<RestoreReport> RunAsync(RestorePlan plan, Watcher watcher)
    {
        var begun = await tables.PatientlyAsync(() => plain.Store.ReadAsync<Progress>(LedgerName.Home, ProgressKey));
        if (begun is null) await RefuseUnlessEmptyAsync();
        var contents = await ArchiveContents.ReadAsync(plan, tables, clock, watcher);
        var (manifest, until) = (contents.Source.Backup, contents.Log?.End);
        if (plan.Logs is not null) await replay.CheckAsync(plan.Logs, manifest, watcher);
        var progress = await BeginAsync(begun, $"{manifest?.Name} {contents.Source.Ledger} {until:O}");

        // The business clock is ahead of the real one only in the local runner, where more is then held in doubt.
        var loader = new RestoreLoader(tables, until is { } end ? end - Backup.Margin : manifest?.DoubtFrom ?? default);
        foreach (var (index, load) in loader.StepsOf(plan, contents, plain.Blobs, watcher).Index().Skip(progress.StepsDone))
        {
            await load();
            await SaveAsync(progress with { StepsDone = index + 1 });
        }
        if (plan is { Logs: { } archive, Until: null })
            await foreach (var name in archive.ListAsync(ArchiveNames.Waiting, "")) await inbox.TakeFromAsync(archive, name);

        var skipped = await SkipAsync(plan, manifest, until ?? manifest?.StartedAt ?? clock.RealNow);
        if (plan.Logs is null) await hold.BeginAsync("A restore", "Without the payout log, the books may pay the same money again.");
        else if (plan.HoldsPayouts) await hold.BeginAsync("A restore", "Old destinations and KYC decisions may be in force again.");
        var replayed = plan.Logs is null ? [] : await replay.RunAsync(plan.Logs, watcher);
        foreach (var (index, partition) in contents.WithJobs.Index())
        {
            await writer.ChangeAsync(partition, SetAlarmAsync);
            watcher.Reached("Setting alarms", index + 1);
        }
        await background.DrainAsync();
        var books = await check.RunAsync(watcher);
        await LedgerName.NoteRestoredAsync(plain.Store);
        await log.EndReplayAsync();
        await plain.Store.DeleteAsync(LedgerName.Home, ProgressKey);
        return new RestoreReport(manifest, until, replayed, skipped, books);
    }

    private static async Task SetAlarmAsync(Transaction transaction)
    {
        if (await transaction.ReadCommittedAsync(KeyRange.Prefix(ScheduledJob.Prefix), 1) is not [var first]) return;
        transaction.Head = transaction.Head with { };
        transaction.Changes.Wake(ScheduledJob.DueAtOf(first.Key));
    }

    /// <param name="what">Tells this restore from any other.</param>
    private async Task<Progress> BeginAsync(Progress? begun, string what)
    {
        if (begun is not null && begun.What != what)
        {
            throw new BackupException(
                "Another restore has begun in this storage. Give the same options to go on with it, or use an empty account.");
        }

        if (begun is null) await RefuseUnlessEmptyAsync();
        var first = new Write(WriteKind.Insert, ProgressKey, Stored.Json(new Progress(what, 0)));
        if (begun is null && await plain.Store.CommitAsync(LedgerName.Home, [first]) is null)
            throw new BackupException("Another restore has begun in this storage.");
        await log.AwaitReplayAsync();
        return begun ?? new(what, 0);
    }

    private Task SaveAsync(Progress progress) =>
        tables.WriteAsync(LedgerName.Home, [new Write(WriteKind.Upsert, ProgressKey, Stored.Json(progress))]);

    /// <summary>No webhook id and no Lipa Number may be used twice. Gives how many numbers were skipped on a guess.</summary>
    private async Task<int> SkipAsync(RestorePlan plan, Manifest? manifest, DateTimeOffset restoredTo)
    {
        var age = clock.RealNow > restoredTo ? clock.RealNow - restoredTo : TimeSpan.Zero;
        await webhookIds.SkipAsync(age);
        var isKnown = await numbers.CatchUpAsync(plan.Logs, plan.OldTables) || (plan.Logs is not null && manifest is not { Format: 1 });
        var skipped = plan.NumbersToSkip ?? (isKnown ? 0 : NumbersSkippedPerDay * (age.Days + 1));
        if (skipped > 0) await numbers.SkipAsync(skipped, retiresLiveRanges: plan.NumbersToSkip is null);
        return skipped;
    }

    private async Task RefuseUnlessEmptyAsync()
    {
        foreach (var table in Enum.GetValues<Table>())
        {
            if (await tables.PartitionsAsync(table).AnyAsync())
                throw new BackupException($"This storage already holds data, in the {table} table: restore into an empty account.");
        }
    }

    private sealed record Progress(string What, int StepsDone);
}
