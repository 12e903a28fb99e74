using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Finova.Functions.Adapters;

namespace Finova.Tests.Operations;

public sealed class RefusalTests : LedgerTest
{
    [Theory]
    [InlineData("inbox.jsonl.gz", "halved", "inbox.jsonl.gz was altered or cut short.")]
    [InlineData("inbox.jsonl.gz", "without its last byte", "inbox.jsonl.gz was altered or cut short.")]
    [InlineData("books.jsonl.gz", "with a bit flipped", "books.jsonl.gz was altered or cut short.")]
    [InlineData("books.jsonl.gz", "emptied", "books.jsonl.gz was altered or cut short.")]
    [InlineData("claims.jsonl.gz", "deleted", "claims.jsonl.gz is missing.")]
    [InlineData("manifest.json", "halved", "its manifest was altered or cut short.")]
    [InlineData("manifest.json", "with another year", "its manifest was altered or cut short.")]
    [InlineData("manifest.json", "deleted", "No backup was found there.")]
    public async Task A_damaged_backup_is_refused_before_anything_is_written(string file, string damage, string sentence)
    {
        await Collect(1000);
        var path = Path.Combine(Folder, (await BackUp()).Name, file);
        var bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, damage switch
        {
            "halved" => bytes[..(bytes.Length / 2)],
            "without its last byte" => bytes[..^1],
            "with a bit flipped" => [.. bytes[..200], (byte)(bytes[200] ^ 1), .. bytes[201..]],
            "with another year" => Encoding.UTF8.GetBytes(File.ReadAllText(path).Replace("2027-", "2028-")),
            _ => [],
        });
        if (damage == "deleted")
            File.Delete(path);

        await IsRefused(sentence);
    }

    [Fact]
    public async Task A_backup_in_a_later_format_is_refused()
    {
        await (await BackUp() with { Name = "later", Format = 3 }).WriteAsync(new BackupFolder(Folder));
        await IsRefused("Backup later is in format 3, which this release cannot read: upgrade Finova.");
    }

    [Fact]
    public async Task A_backup_with_a_table_of_a_later_release_is_refused()
    {
        await (await BackUp() with { Name = "later", Files = [new("Loans", 0, "")] }).WriteAsync(new BackupFolder(Folder));
        await IsRefused("has a table called Loans, which this release cannot read: upgrade Finova.");
    }

    [Fact]
    public async Task A_backup_with_a_row_of_a_later_release_is_refused()
    {
        await Ledger.CommitAsync(new Partition(Table.Audit, "day"), [new Write(WriteKind.Insert, "row", "{}", Format: 99)]);
        await BackUp();
        await IsRefused("has rows in format 99, which this release cannot read: upgrade Finova.");
    }

    [Theory]
    [InlineData(true, "The payout log is damaged")]
    [InlineData(false, "That payout log is not the one of backup")]
    public async Task A_payout_log_that_is_damaged_or_is_another_ledgers_is_refused(bool isDamaged, string sentence)
    {
        await Collect(1000);
        await Settle();
        await Ledger.SweepAsync();
        await BackUp();
        var (name, bytes) = Assert.Single(Ledger.Blobs);
        Ledger.Blobs[name] = bytes[..100];
        if (!isDamaged)
            Ledger.Blobs.Clear();

        await IsRefused(sentence);
    }

    [Fact]
    public async Task Storage_with_one_row_in_any_table_is_left_alone()
    {
        await BackUp();
        foreach (var table in Enum.GetValues<Table>())
        {
            var target = new MemoryLedger(Ledger);
            await target.UpsertAsync(new Partition(table, "p"), "k", 1);

            var refusal = await Assert.ThrowsAsync<BackupException>(() =>
                target.Get<Restore>().RunAsync(new(new BackupFolder(Folder), Ledger), new()));

            Assert.Equal($"This storage already holds data, in the {table} table: restore into an empty account.", refusal.Message);
            Assert.Single(target.Store.Partitions().SelectMany(target.Store.Rows));
        }
    }

    private async Task IsRefused(string sentence)
    {
        Assert.Contains(sentence, (await Assert.ThrowsAsync<BackupException>(() => Restore())).Message);
        Assert.Empty(Ledger.Store.Partitions());
        Assert.Empty(Ledger.Blobs);
    }
}
