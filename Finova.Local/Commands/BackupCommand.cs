using System.CommandLine;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Adapters;

namespace Finova.Local.Commands;

internal static class BackupCommand
{
    public static Command Define()
    {
        var folder = new Option<DirectoryInfo>("--folder")
        { Description = "Use this folder instead of the storage's `backups` container." };
        var list = new Option<bool>("--list") { Description = "Name the finished backups, oldest first, and make none." };
        var resume = new Option<string>("--resume") { Description = "Go on with a backup that was cut off.", HelpName = "name" };
        var command = new Command("backup", "Save every table. Payments go on meanwhile.") { folder, list, resume };
        Array.ForEach([.. StorageChoice.Own.Options, .. StorageChoice.Source.Options], command.Add);
        command.SetAction(async (parsed, stopping) =>
        {
            var path = parsed.GetValue(folder)?.FullName;
            if (path is not null && parsed.GetValue(list))
                return await ListAsync(new BackupFolder(path));

            await using var ledger = await StorageChoice.Own.OpenToChangeAsync(parsed, stopping);
            await using var archive = await StorageChoice.OpenArchiveAsync(parsed, stopping);
            var files = path is null ? (archive ?? ledger).Get<IBackupFiles>() : new BackupFolder(path);
            if (parsed.GetValue(list))
                return await ListAsync(files);

            var manifest = await ProgressLine.WatchAsync(watcher =>
                ledger.Get<Backup>().RunAsync(files, watcher, parsed.GetValue(resume)), stopping);
            Console.WriteLine(
                $"Backup {manifest.Name} holds {manifest.Rows:N0} rows, in {path ?? $"the {BackupContainer.Name} container"}.");
            return ExitCode.Done;
        });
        return command;
    }

    private static async Task<int> ListAsync(IBackupFiles files)
    {
        (await Manifest.NamesAsync(files)).ForEach(Console.WriteLine);
        return ExitCode.Done;
    }
}
