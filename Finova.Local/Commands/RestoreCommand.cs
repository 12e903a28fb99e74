using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Adapters;

namespace Finova.Local.Commands;

internal static class RestoreCommand
{
    private const int MaxNumbers = 10_000_000;

    private static readonly StorageChoice Source = new("--from-", "Where the backups and the payout log are. ");

    private static readonly Argument<string?> Name =
        new("backup") { Description = "The backup's name. The default is the latest.", Arity = ArgumentArity.ZeroOrOne };

    private static readonly Option<DirectoryInfo> Folder =
        new("--folder") { Description = "Read the backup from this folder instead of the `backups` container." };

    private static readonly Option<bool> WithoutLog =
        new("--without-payout-log") { Description = "Only if the log is lost: payouts sent after the backup can then go out again." };

    private static readonly Option<bool> HoldPayouts =
        new("--hold-payouts") { Description = "Send no live payout until staff release them." };

    private static readonly Option<int?> SkipNumbers = new("--skip-numbers")
    {
        Description = $"How many Lipa Numbers may have been issued since. The default is {Restore.NumbersSkippedPerDay} a day.",
        HelpName = "count",
    };

    public static Command Define()
    {
        var command = new Command("restore", "Fill empty storage from a backup, and replay the payout log.") { Name };
        Array.ForEach([.. StorageChoice.Own.Options, .. Source.Options, Folder, WithoutLog, HoldPayouts, SkipNumbers], command.Add);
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

        await using var other = Source.IsGiven(parsed) ? await Source.OpenAsync(parsed, stopping) : null;
        await using var target = await StorageChoice.Own.OpenAsync(parsed, stopping, mayBeNew: true);
        // Without another source, the tables were lost and their account's blobs were not.
        var source = other ?? target;
        var plan = new RestorePlan(folder is null ? source.Get<IBackupFiles>() : new BackupFolder(folder),
            withoutLog ? null : source.Get<IBlobs>(), parsed.GetValue(Name), parsed.GetValue(SkipNumbers),
            parsed.GetValue(HoldPayouts));
        var report = await ProgressLine.WatchAsync(watcher => target.Get<Restore>().RunAsync(plan, watcher), stopping);

        Console.WriteLine($"Restored backup {report.Backup.Name}, of {report.Backup.Rows:N0} rows.");
        Console.WriteLine(
            $"Reconcile the aggregator's statements since {Wire.Instant(report.Backup.StartedAt)}, and book what is missing.");
        Console.WriteLine($"The next {report.NumbersSkipped:N0} Lipa Numbers will be skipped.");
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
