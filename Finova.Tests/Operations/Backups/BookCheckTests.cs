using System.Diagnostics.Metrics;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Finova.Functions.Adapters;
using Finova.Functions.Triggers;

namespace Finova.Tests.Operations;

/// <summary>Each test has a book of three payments, of 1000, 2000 and 4000.</summary>
public sealed class BookCheckTests : LedgerTest
{
    private const string Second = "entry:000000000002", Third = "entry:000000000003";

    [Theory]
    [InlineData(Second, "200000 TZS", "900000 TZS", 2, "its hash does not follow")]
    [InlineData(Second, "INV", "VNI", 2, "its hash does not follow")]
    [InlineData(Second, "300000 TZS", "900000 TZS", 2, "its balances are not the sum")]
    [InlineData(Second, "postings", "notes", 2, "cannot be read")]
    [InlineData(Second, "200000 TZS", "plenty", 2, "cannot be read")]
    [InlineData(Second, "{", "", 2, "cannot be read")]
    [InlineData(Second, null, null, 2, "it was removed")]
    [InlineData(Third, null, null, 3, "it was removed")]
    [InlineData("head", "700000 TZS", "900000 TZS", 3, "the head was altered")]
    [InlineData("head", "\"collections\":700000", "\"collections\":0", 3, "the head was altered")]
    [InlineData("head", "\"sequence\":3", "\"sequence\":2", 3, "the head was wound back")]
    [InlineData("head", null, null, 0, "head was removed")]
    public async Task A_row_that_was_altered_or_removed_is_named(string key, string? text, string? forgery, long entry, string problem)
    {
        await ThreePayments();
        var json = (await Ledger.ReadAsync(Book, key)).Json;
        await Ledger.CommitAsync(
            Book, [text is null ? new Write(WriteKind.Delete, key) : new Write(WriteKind.Upsert, key, json.Replace(text, forgery))]);

        var fault = Assert.Single((await Check()).Faults);

        Assert.Equal((Book.Key, entry), (fault.Book, fault.Entry));
        Assert.Contains(problem, fault.Problem);
    }

    [Fact]
    public async Task A_last_entry_forged_with_a_fitting_hash_is_caught_by_the_head()
    {
        await ThreePayments();
        var forged = Rows<Entry>(Third).Single() with { Reference = "pay_other" };
        await Ledger.UpsertAsync(Book, Third, forged with { Hash = forged.HashAfter(Rows<Entry>(Second).Single().Hash) });

        Assert.Equal(3, Assert.Single((await Check()).Faults).Entry);
    }

    [Fact]
    public async Task Payments_that_arrive_during_a_check_are_no_fault()
    {
        await ThreePayments();
        Ledger.BeforePage = (_, range) => range.From == Entry.Prefix ? Collect(1) : Task.CompletedTask;

        var report = await Check();

        Assert.Equal((1, 3, 0), (report.Books, report.Entries, report.Faults.Count));
    }

    [Fact]
    public async Task The_nightly_run_counts_a_broken_book_and_still_saves_it_and_beats()
    {
        await ThreePayments();
        await Ledger.CommitAsync(Book, [new Write(WriteKind.Upsert, Head.RowKey, "{")]);
        var broken = 0L;
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => broken += count);
        listener.EnableMeasurementEvents(Telemetry.BrokenBooks);

        Ledger.Files = new BackupFolder(Folder);

        await new BackupTrigger(Ledger.Get<Writer>()).BackUpNightly(new());
        await Ledger.SweepAsync();

        Assert.Equal((1, true), (broken, await Ledger.Get<Heartbeats>().LastAsync("backup") is not null));
        Assert.Single((await Restore()).Books.Faults);
        Assert.Equal(3, Rows<Entry>(Entry.Prefix).Count);
    }

    private Task<CheckReport> Check() => Ledger.Get<BookCheck>().RunAsync(new Watcher());

    private async Task ThreePayments()
    {
        foreach (var amount in new[] { 1000, 2000, 4000 })
            await Collect(amount);
        Assert.Empty((await Check()).Faults);
    }
}
