using System.CommandLine;
using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Adapters;

namespace Finova.Local.Commands;

internal static class RestoreCommand
{
    private const int MaxNumbers = 10_000_000;

    private static readonly StorageChoice Source = StorageChoice.Source;

    private static readonly Argument<string?> Name =
        new("backup") { Description = "The backup's name. The default is the latest.", Arity = ArgumentArity.ZeroOrOne };

    private static readonly Option<DirectoryInfo> Folder =
        new("--folder") { Description = "Read the backup from this folder instead of the `backups` container." };

    private static readonly Option<bool> WithoutLog =
        new("--without-payout-log") { Description = "Only if the log is lost: payouts sent after the backup can then go out again." };

    private static readonly Option<bool> HoldPayouts =
        new("--hold-payouts") { Description = "Send no live payout until staff release them." };

    private static readonly Option<string?> Until =
        new("--until") { Description = "Restore to this moment, such as 2027-01-11T09:30:00+03:00.", HelpName = "time" };

    private static readonly Option<int?> SkipNumbers = new("--skip-numbers")
    {
        Description = "How many Lipa Numbers may have been issued since the backup. It is needed only where no log says.",
        HelpName = "count",
    };

    public static Command Define()
    {
        var command = new Command("restore", "Fill empty storage from a backup and the logs. Run it again to resume.") { Name };
        Array.ForEach([.. StorageChoice.Own.Options, .. Source.Options, Folder, WithoutLog, HoldPayouts, SkipNumbers, Until], command.Add);
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken stopping)
    {
        var (folder, withoutLog) = (parsed.GetValue(Folder)?.FullName, parsed.GetValue(WithoutLog));
        if (parsed.GetValue(SkipNumbers) is < 0 or > MaxNumbers)
            throw new StartupException($"Give --skip-numbers a number from 0 to {MaxNumbers}.");
        if (folder is not null && !withoutLog && !Source.IsGiven(parsed))
        {
            throw new StartupException("A restore needs the payout log of the storage that was backed up: "
                + "pass --from-data, --from-storage or --from-account, or --without-payout-log if it is lost.");
        }

        DateTimeOffset? until = parsed.GetValue(Until) is not { } written ? null
            : DateTimeOffset.TryParse(written, CultureInfo.InvariantCulture, out var time)
                && (written[^1] == 'Z' || written.LastIndexOfAny(['+', '-']) > 10) ? time
            : throw new StartupException("Give --until a time with its zone, such as 2027-01-11T09:30:00+03:00.");
        await using var other = await StorageChoice.OpenArchiveAsync(parsed, stopping);
        await using var target = await StorageChoice.Own.OpenAsync(parsed, stopping, mayBeNew: true);
        // Without another source, the tables were lost and their account's blobs were not.
        var source = other ?? target;
        var plan = new RestorePlan(folder is null ? source.Get<IBackupFiles>() : new BackupFolder(folder),
            withoutLog ? null : source.Get<IBlobs>(), parsed.GetValue(Name), parsed.GetValue(SkipNumbers),
            parsed.GetValue(HoldPayouts))
        {
            Until = until,
            OldTables = other?.Get<IStore>(),
        };
        var report = await ProgressLine.WatchAsync(watcher => target.Get<Restore>().RunAsync(plan, watcher), stopping);

        if (report.Backup is { } backup) Console.WriteLine($"Restored backup {backup.Name}, of {backup.Rows:N0} rows.");
        if (report.LoggedUntil is { } end) Console.WriteLine($"Restored the log of changes up to {Wire.Instant(end)}.");
        if ((report.LoggedUntil ?? report.Backup?.StartedAt) is { } since)
            Console.WriteLine($"Reconcile the aggregator's statements since {Wire.Instant(since)}, and book what is missing.");
        if (report.NumbersSkipped > 0) Console.WriteLine($"The next {report.NumbersSkipped:N0} Lipa Numbers will be skipped.");
        if (report.NumbersSkipped > 0 && plan.NumbersToSkip is null)
            Console.WriteLine("Nothing says which live numbers were issued, so each live range that was in use is given up.");
        Console.WriteLine(withoutLog
            ? "The payout log was not replayed. Compare each rail's records with the books."
            : $"Payouts recovered from the payout log: {report.Replayed.Count:N0}.");
        foreach (var payout in report.Replayed)
        {
            Console.WriteLine(
                $"  {payout.Id} {payout.Current.Reference} {payout.Amount.Text} {payout.Amount.Currency} {payout.Status.Name()}");
        }

        if (withoutLog || plan.HoldsPayouts) Console.WriteLine("Live payouts are held, until staff release them in Stuck payouts.");
        return VerifyCommand.Print(report.Books);
    }
}
