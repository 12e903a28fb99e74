using System.CommandLine;
using System.Text.RegularExpressions;
using Azure.Identity;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;

namespace Finova.Local.Commands;

/// <summary>The three ways to say which ledger a command works on: a runner's folder, a connection string or an Azure account.</summary>
internal sealed partial class StorageChoice(string prefix, string role)
{
    public const string DefaultData = ".finova";

    /// <summary>The storage that a command reads or changes.</summary>
    public static readonly StorageChoice Own = new("--", "");

    /// <summary>The archive, or for a ledger without one its old account.</summary>
    public static readonly StorageChoice Source = new("--from-", "Where the backups and the logs are. ");

    public Option<string> Data { get; } = new(prefix + "data")
    { Description = $"{role}A runner's data folder.{(role == "" ? $" The default is {DefaultData}." : "")}", HelpName = "folder" };

    public Option<string> Storage { get; } = new(prefix + "storage")
    { Description = $"{role}An Azure Storage connection string, instead of the emulator.", HelpName = "connection string" };

    public Option<string> Account { get; } = new(prefix + "account")
    { Description = $"{role}An Azure storage account, reached with your `az login`.", HelpName = "name" };

    public Option[] Options => [Data, Storage, Account];

    public bool IsGiven(ParseResult parsed) => (parsed.GetValue(Data) ?? parsed.GetValue(Storage) ?? parsed.GetValue(Account)) is not null;

    /// <summary>For a command that changes a ledger, which must then log its changes if the app does.</summary>
    public async Task<Ledger> OpenToChangeAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var ledger = await OpenAsync(parsed, cancellation);
        await ledger.Get<ChangeLog>().JoinAsync();
        return ledger;
    }

    /// <summary>
    /// The archive that the options name, or else the one that the runner of this ledger was given. Null if there is neither.
    /// </summary>
    public static async Task<Ledger?> OpenArchiveAsync(ParseResult parsed, CancellationToken cancellation)
    {
        if (Source.IsGiven(parsed)) return await Source.OpenAsync(parsed, cancellation);
        var data = parsed.GetValue(Own.Data) ?? (Own.IsGiven(parsed) ? null : DefaultData);
        var known = Environment.GetEnvironmentVariable("Finova__Archive__ConnectionString")
            ?? (data is null ? null : DataFolder.Find(data)?.Read<StorageFile>(StorageFile.Name)?.Archive);
        return string.IsNullOrEmpty(known) ? null : new Ledger(LocalApp.Connect(known));
    }

    /// <param name="mayBeNew">Makes a data folder that is not there, rather than take it for a slip.</param>
    public async Task<Ledger> OpenAsync(ParseResult parsed, CancellationToken cancellation, bool mayBeNew = false)
    {
        var (data, storage, account) = (parsed.GetValue(Data), parsed.GetValue(Storage), parsed.GetValue(Account));
        if (account is not null)
        {
            return (data ?? storage) is not null ? throw new StartupException($"Give {Account.Name} without {Data.Name} or {Storage.Name}.")
                : !AccountName().IsMatch(account)
                    ? throw new StartupException($"Give {Account.Name} 3 to 24 lower-case letters and digits.")
                : new Ledger(StorageClients.FromAccount(account, new AzureCliCredential()));
        }
        if (storage is not null)
            return new Ledger(LocalApp.Connect(storage), data is null ? null : DataFolder.Find(data));

        data ??= DefaultData;
        var folder = DataFolder.Find(data);
        var kept = folder?.Read<StorageFile>(StorageFile.Name);
        if (kept is { IsEmulator: false } || (kept is not null && IsInUse(folder!)))
            return new Ledger(LocalApp.Connect(kept.ConnectionString), folder);
        return mayBeNew || (folder is not null && Directory.Exists(folder.PathOf("azurite")))
            ? await StartEmulatorAsync(data, cancellation)
            : throw new StartupException($"No runner has kept data in '{data}': pass {Data.Name}, {Storage.Name} or {Account.Name}.");
    }

    private static bool IsInUse(DataFolder folder)
    {
        using var alone = folder.TryLock("runner");
        return alone is null;
    }

    /// <summary>Takes the folder as a runner would, until the command ends.</summary>
    private static async Task<Ledger> StartEmulatorAsync(string data, CancellationToken cancellation)
    {
        var folder = await DataFolder.OpenAsync(data, alone: true, cancellation);
        var azurite = await Runner.StartAzuriteAsync(folder, cancellation);
        folder.Write(StorageFile.Name,
            new StorageFile(azurite.ConnectionString, IsEmulator: true, folder.Read<StorageFile>(StorageFile.Name)?.Archive));
        return new Ledger(LocalApp.Connect(azurite.ConnectionString), folder, azurite);
    }

    [GeneratedRegex(@"\A[a-z0-9]{3,24}\z")]
    private static partial Regex AccountName();
}
