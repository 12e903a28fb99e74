using Azure.Data.Tables;
using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

/// <summary>The storage commands on a runner's own folder, while it runs and after it has stopped.</summary>
public sealed class DataFolderTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("finova-tool-").FullName;

    [Fact]
    public async Task Verify_names_a_tampered_entry_and_an_earlier_backup_restores_the_book_into_a_new_folder()
    {
        var (data, backups, fresh) = (Path.Combine(_root, "data"), Path.Combine(_root, "backups"), Path.Combine(_root, "fresh"));
        await using var runner = new Terminal(["up", "--port", "0", "--data", data]);
        await runner.ServingAsync();
        var sound = (await Terminal.RunAsync("verify", "--data", data)).Exits(0);
        Assert.Contains("Checking entries: 1", sound);
        Assert.Contains("Books checked: 1. Entries: 1. Broken books: 0.", sound);
        (await Terminal.RunAsync("backup", "--data", data, "--folder", backups)).Exits(0);

        var books = new TableClient(
            JsonData.Parse(File.ReadAllText(Path.Combine(data, "storage.json")))["connection_string"], "FinovaBooks");
        var entry = books.Query<TableEntity>("RowKey eq 'entry:000000000001'").Single();
        entry["Json"] = entry.GetString("Json").Replace("50000000 TZS", "50000001 TZS");
        await books.UpsertEntityAsync(entry);
        await runner.TerminateAsync();

        Assert.Contains($"Book {entry.PartitionKey}, entry 1: it was altered",
            (await Terminal.RunAsync("verify", "--data", data)).Exits(2));
        var name = (await Terminal.RunAsync("backup", "--list", "--folder", backups)).Exits(0);
        var restored = (await Terminal.RunAsync(
            "restore", name, "--data", fresh, "--folder", backups, "--from-data", data, "--hold-payouts")).Exits(0);
        Assert.Contains("Live payouts are held", restored);
        Assert.Contains("Books checked: 1. Entries: 1. Broken books: 0.", restored);

        File.Copy(Path.Combine(data, "secrets.json"), Path.Combine(fresh, "secrets.json"));
        File.Copy(Path.Combine(data, "demo.json"), Path.Combine(fresh, "demo.json"));
        await using var again = new Terminal(["up", "--port", "0", "--data", fresh]);
        Assert.Equal("502500.00", Assert.Single((await Terminal.PasteAsync((await again.ServingAsync())[2])).Items())["amount"]);
    }

    public void Dispose() => Directory.Delete(_root, recursive: true);
}
