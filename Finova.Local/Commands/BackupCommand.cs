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
        var command = new Command("backup", "Save every table. Payments go on meanwhile.") { folder, list };
        Array.ForEach(StorageChoice.Own.Options, command.Add);
        command.SetAction(async (parsed, stopping) =>
        {
            var path = parsed.GetValue(folder)?.FullName;
            if (path is not null && parsed.GetValue(list))
                return await ListAsync(new BackupFolder(path));

            await using var ledger = await StorageChoice.Own.OpenAsync(parsed, stopping);
            var files = path is null ? ledger.Get<IBackupFiles>() : new BackupFolder(path);
            if (parsed.GetValue(list))
                return await ListAsync(files);

            var manifest = await ProgressLine.WatchAsync(watcher => ledger.Get<Backup>().RunAsync(files, watcher), stopping);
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
