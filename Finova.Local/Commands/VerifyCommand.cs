using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Core.Operations;

namespace Finova.Local.Commands;

internal static class VerifyCommand
{
    public static Command Define()
    {
        var command = new Command("verify", "Recompute every book from its entries, and compare it with the archive. It only reads.");
        Array.ForEach([.. StorageChoice.Own.Options, .. StorageChoice.Source.Options], command.Add);
        command.SetAction(async (parsed, stopping) =>
        {
            await using var ledger = await StorageChoice.Own.OpenAsync(parsed, stopping);
            await using var archive = await StorageChoice.OpenArchiveAsync(parsed, stopping);
            if (archive is null && await ledger.Get<IStore>().ReadAsync(LedgerName.Home, LedgerName.RowKey) is not null)
                Console.WriteLine("This ledger has an archive. To compare the books with it, pass --from-account or --from-storage.");
            return Print(await ProgressLine.WatchAsync(async watcher =>
            {
                // The archive is read first, so that whatever it has is in the books by the time they are.
                var archived = archive is null ? null : await ArchiveContents.ReadAsync(
                    new RestorePlan(archive.Get<IBackupFiles>(), archive.Get<IBlobs>()), ledger.Get<WholeTables>(), ledger.Get<Clock>(),
                    watcher);
                return await ledger.Get<BookCheck>().RunAsync(watcher, archived?.Hashes);
            }, stopping));
        });
        return command;
    }

    public static int Print(CheckReport report)
    {
        foreach (var fault in report.Faults)
            Console.WriteLine(fault);
        Console.WriteLine($"Books checked: {report.Books:N0}. Entries: {report.Entries:N0}. Broken books: {report.Faults.Count:N0}.");
        return report.Faults.Count == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
