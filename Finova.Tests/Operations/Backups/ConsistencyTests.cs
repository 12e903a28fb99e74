using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Adapters;

namespace Finova.Tests.Operations;

/// <summary>Backups of a ledger that does not stand still.</summary>
public sealed class ConsistencyTests : LedgerTest
{
    [Fact]
    public async Task A_book_that_changes_between_pages_is_restored_as_it_stood_after_one_commit()
    {
        for (var bills = 0; bills < 6; bills++)
            await Collect(1000);
        await Ledger.Get<Writer>().ChangeAsync(Book, transaction => Task.Run(() => transaction.Put("a:0", 0)));
        var (source, pages) = (Ledger, 0);
        string[] expected = null;
        Ledger.BeforePage = async (table, range) =>
        {
            if (table != Table.Books || range != WholeTables.AllKeys || ++pages % 2 == 0)
                return;
            await Collect(1000);
            // These rows sort first, so the scan has always passed them.
            await source.Get<Writer>().ChangeAsync(Book, async transaction =>
            {
                await transaction.RemoveAsync($"a:{pages / 2}");
                transaction.Put($"a:{(pages / 2) + 1}", "\"quoted\" ✓");
            });
            await source.Get<Background>().DrainAsync();
            expected = Contents();
        };

        await BackUp();
        Assert.Null(Rows<Head>(Head.RowKey).Single().Redo);
        Assert.Empty(Rows<object>(Redo.Prefix));
        var report = await Restore();

        Assert.Equal(expected, Contents());
        Assert.Empty(report.Books.Faults);
        Assert.InRange(report.Books.Entries, 12, 100);

        string[] Contents() =>
        [
            .. Ledger.Store.Rows(Book).Where(row => row.Key != Head.RowKey && !row.Key.StartsWith(Redo.Prefix, StringComparison.Ordinal))
                .Select(row => $"{row.Key} {row.Json}"),
        ];
    }

    [Fact]
    public async Task A_payment_booked_after_its_book_was_copied_is_booked_once_from_the_inbox()
    {
        await Collect(1000);
        var late = await Issue(500);
        Ledger.Advance(TimeSpan.FromHours(1));
        OnceTheBooksAreCopied(() => Pay(late, 500));
        await BackUp();

        await Restore();
        Assert.Equal("1000.00", (await Balances()).Available);
        await Ledger.SweepAsync();
        Assert.Equal("1500.00", (await Balances()).Available);
        await Pay(late, 500);
        Assert.Equal("1500.00", (await Balances()).Available);
    }

    [Fact]
    public async Task A_reply_stored_after_the_books_were_copied_is_not_replayed_for_a_bill_that_was_lost()
    {
        var runs = 0;
        await Send("early");
        Ledger.Advance(TimeSpan.FromHours(1));
        OnceTheBooksAreCopied(() => Send("late"));
        await BackUp();
        await Restore();

        Assert.Equal((true, false, 3), ((await Send("early")).Value.IsReplay, (await Send("late")).Value.IsReplay, runs));

        Task<Result<StoredReply>> Send(string key) =>
            Ledger.Get<IdempotentRequests>().RunAsync(Owner.Realm, key, "bill", _ => Task.FromResult(new StoredReply(201, [(byte)++runs])));
    }

    [Fact]
    public async Task No_webhook_id_or_Lipa_Number_used_after_the_backup_is_used_again()
    {
        await Collect(1000);
        await BackUp();
        await Collect(1000);
        Assert.Equal([1000, 1001], Rows<Webhook>("webhook:").Select(webhook => webhook.Id));
        Ledger.Advance(TimeSpan.FromHours(1));

        await Restore();
        await Collect(1000);

        // The log allowed 200 numbers beyond the first block of five.
        var payment = Rows<Payment>("pay:")[0];
        Assert.Equal((17_202_000, "6360205"), (payment.WebhookId, payment.Number.Value[..7]));
    }

    [Fact]
    public async Task With_no_log_of_numbers_a_live_range_that_was_in_use_is_given_up()
    {
        await Issue(1000);
        await BackUp();

        await Restore(hasPayoutLog: false);

        Assert.StartsWith("6385000", await Issue(1000));
    }

    [Fact]
    public async Task A_backup_that_is_cut_off_inside_a_busy_book_is_resumed_and_restores_whole()
    {
        for (var payments = 0; payments < 4; payments++) await Collect(1000);
        var files = new BackupFolder(Folder);
        var progress = await Ledger.Get<Backup>().BeginAsync();
        // A book that changes during its first scan is copied with redo rows, and so can be paused.
        Ledger.BeforePage = async (table, range) =>
        {
            if (table != Table.Books || range != WholeTables.AllKeys) return;
            Ledger.BeforePage = (_, _) => Task.CompletedTask;
            await Collect(1000);
        };
        while (progress.Paused is null) progress = await Ledger.Get<Backup>().StepAsync(files, progress, new Watcher(), rows: 7);
        await Collect(1000);

        var manifest = await Ledger.Get<Backup>().RunAsync(files, new Watcher(), resumed: progress.SoFar.Name, rowsPerStep: 7);

        Assert.True(manifest.Files.Count(file => file.Table == "Books") > 2);
        Assert.Empty((await Restore()).Books.Faults);
        Assert.Equal("6000.00", (await Balances()).Available);
    }

    [Fact]
    public async Task Commands_folded_during_a_backup_stay_within_a_commits_limits()
    {
        await RequestRedo();
        await Task.WhenAll(Enumerable.Range(0, 200).Select(number => Ledger.Get<Writer>().ChangeAsync(Book, async transaction =>
        {
            await Task.Yield();
            for (var row = 0; row < 3; row++)
                transaction.Put($"x:{number}:{row}", new string('x', number < 100 ? 1 : 20_000));
        })));

        var redo = Ledger.Store.Rows(Book).Where(row => row.Key.StartsWith(Redo.Prefix, StringComparison.Ordinal)).ToList();
        Assert.Equal(600, redo.SelectMany(Redo.ChangesIn).Count(change => change.Key.StartsWith("x:", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_command_too_large_to_repeat_commits_and_fails_the_backup()
    {
        await Collect(1000);
        var commands = 0;
        Ledger.BeforePage = (table, range) => table != Table.Books || range != WholeTables.AllKeys ? Task.CompletedTask
            : Ledger.Get<Writer>().ChangeAsync(Book, transaction =>
                Task.Run(() => transaction.Put("a", new string('x', 300_000 + commands++))));

        Assert.Contains("left no record for the backup", (await Assert.ThrowsAsync<BackupException>(BackUp)).Message);
        Assert.Single(Rows<string>("a"));
        Assert.Empty(Directory.GetFiles(Folder, "manifest.json", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task The_request_of_a_backup_that_died_expires_and_the_next_backup_clears_its_rows()
    {
        await RequestRedo();
        await Collect(1000);
        Ledger.Advance(TimeSpan.FromMinutes(61));
        var left = Rows<object>(Redo.Prefix).Count;
        await Collect(1000);
        Assert.Equal((left, null), (Rows<object>(Redo.Prefix).Count, Rows<Head>(Head.RowKey).Single().Redo));
        Assert.NotEqual(0, left);

        await BackUp();
        Assert.Empty(Rows<object>(Redo.Prefix));
    }

    private Task RequestRedo() => Ledger.Get<Writer>().ChangeAsync(Book, transaction => Task.FromResult(
        transaction.Head = transaction.Head with { Redo = new Redo(transaction.NewStamp(), transaction.Now.AddHours(1)) }));

    private void OnceTheBooksAreCopied(Func<Task> act)
    {
        var once = new Lazy<Task>(act);
        Ledger.BeforePage = (table, _) => table == Table.Accounts ? once.Value : Task.CompletedTask;
    }
}
