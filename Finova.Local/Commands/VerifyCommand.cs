using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Core.Operations;

namespace Finova.Local.Commands;

internal static class VerifyCommand
{
    public static Command Define()
    {
        var command = new Command("verify", "Recompute every book from its entries, and check its hash chain. It only reads.");
        Array.ForEach(StorageChoice.Own.Options, command.Add);
        command.SetAction(async (parsed, stopping) =>
        {
            await using var ledger = await StorageChoice.Own.OpenAsync(parsed, stopping);
            return Print(await ProgressLine.WatchAsync(ledger.Get<BookCheck>().RunAsync, stopping));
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
