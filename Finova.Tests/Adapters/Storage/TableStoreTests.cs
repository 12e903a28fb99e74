using Azure.Core.Pipeline;
using Azure.Data.Tables;
using Finova.Core.Foundation;
using Finova.Functions.Adapters;
using static Finova.Core.Foundation.WriteKind;

namespace Finova.Tests.Adapters;

[Collection(nameof(Emulator))]
public sealed class TableStoreTests(Emulator emulator) : IAsyncLifetime, IDisposable
{
    private static readonly Write[] Pair = [new(Insert, "a", "1"), new(Insert, "b", "2")];

    private readonly Partition _book = new(Table.Books, $"book-{Guid.NewGuid():N}");
    private readonly FaultyNetwork _network = new();
    private TableStore _store;

    public async Task InitializeAsync()
    {
        var options = StorageClients.Bounded(new TableClientOptions { Transport = new HttpClientTransport(_network) });
        _store = new TableStore(new TableServiceClient(emulator.ConnectionString, options));
        await emulator.Clients.Tables.CreateTableIfNotExistsAsync("FinovaBooks");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _network.Dispose();

    [Fact]
    public async Task Each_call_is_one_request()
    {
        await _store.ReadAsync(_book, "a");
        await _store.CommitAsync(_book, Pair);
        await _store.CommitAsync(_book, [new(Insert, "c", "3")]);
        await _store.CommitAsync(_book, [new(Upsert, "c", "4")]);
        await _store.CommitAsync(_book, [new(Delete, "c")]);
        await _store.ReadPageAsync(_book, KeyRange.Prefix(""), 1, null);
        Assert.Equal(["GET", "batch", "POST", "PUT", "DELETE", "GET"], _network.Requests);
    }

    [Theory, InlineData(Insert, 1), InlineData(Upsert, 1), InlineData(Insert, 2), InlineData(Upsert, 2)]
    public async Task A_missing_table_reads_as_empty_and_is_made_by_its_first_writers(WriteKind kind, int rows)
    {
        var audit = _book with { Table = Table.Audit };
        var store = emulator.Store;
        await emulator.Clients.Tables.DeleteTableAsync("FinovaAudit");
        Assert.Null(await store.ReadAsync(audit, "a"));
        Assert.Empty((await store.ReadPageAsync(audit, KeyRange.Prefix(""), 10, null)).Rows);
        Assert.Null(await store.CommitAsync(audit, [new(Delete, "a")]));
        Assert.Empty(emulator.Clients.Tables.Query("TableName eq 'FinovaAudit'"));

        var commits = await Task.WhenAll(Enumerable.Range(0, 4).Select(writer =>
            store.CommitAsync(audit, [.. Enumerable.Range(0, rows).Select(row => new Write(kind, $"{writer}-{row}", "{}"))])));
        Assert.All(commits, Assert.NotNull);
        Assert.Equal(4 * rows, (await store.ReadPageAsync(audit, KeyRange.Prefix(""), 10, null)).Rows.Count);
    }

    [Fact]
    public async Task Long_json_is_stored_in_pieces_that_keep_a_surrogate_pair_together()
    {
        await _store.CommitAsync(_book, [new(Insert, "a", new string('x', 31_999) + "💰y")]);
        TableEntity stored = await emulator.Clients.Tables.GetTableClient("FinovaBooks").GetEntityAsync<TableEntity>(_book.Key, "a");
        Assert.Equal((Write.CurrentFormat, 31_999, "💰y"),
            (stored.GetInt32("Format"), stored.GetString("Json").Length, stored.GetString("Json1")));
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task A_write_whose_reply_was_lost_is_applied_once_and_shows_as_a_conflict(int rows)
    {
        _network.Inject(FaultyNetwork.LostReply);
        Assert.Null(await PatientlyAsync(() => _store.CommitAsync(_book, Pair[..rows])));
        Assert.Equal(rows, (await _store.ReadPageAsync(_book, KeyRange.Prefix(""), 10, null)).Rows.Count);
    }

    [Theory, InlineData(1), InlineData(2)]
    public async Task A_write_that_is_sent_once_never_shows_its_lost_reply_as_a_conflict(int rows)
    {
        _network.Inject(FaultyNetwork.LostReply);
        await Assert.ThrowsAsync<UnavailableException>(() => _store.CommitOnceAsync(_book, Pair[..rows]));
        Assert.Single(_network.Requests);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_brief_503_is_retried(bool insideBatch)
    {
        _network.Inject(insideBatch ? FaultyNetwork.BusyInsideBatch : FaultyNetwork.Busy);
        Assert.Equal(2, (await _store.CommitAsync(_book, Pair)).Count);
        Assert.Equal(["batch", "batch"], _network.Requests);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_lasting_503_is_unavailable_after_at_most_four_tries(bool insideBatch)
    {
        _network.Inject(Enumerable.Repeat(insideBatch ? FaultyNetwork.BusyInsideBatch : FaultyNetwork.Busy, 50));
        await Assert.ThrowsAsync<UnavailableException>(() => _store.CommitAsync(_book, Pair));
        Assert.InRange(_network.Requests.Count, 1, 4);
    }

    [Fact]
    public async Task A_503_is_never_taken_for_a_missing_row()
    {
        _network.Inject(Enumerable.Repeat(FaultyNetwork.Busy, 50));
        await Assert.ThrowsAsync<UnavailableException>(() => _store.ReadAsync(_book, "a"));
        await Assert.ThrowsAsync<UnavailableException>(() => _store.ReadPageAsync(_book, KeyRange.Prefix(""), 10, null));
        await Assert.ThrowsAsync<UnavailableException>(() => _store.CommitAsync(_book, [new(Delete, "a")]));
    }

    [Fact]
    public async Task A_scan_of_a_whole_table_may_take_the_five_seconds_that_Azure_allows()
    {
        await _store.CommitAsync(_book, Pair);
        var options = StorageClients.Bounded(new TableClientOptions { Transport = new HttpClientTransport(_network) });
        var books = new TableServiceClient(emulator.ConnectionString, options).GetTableClient("FinovaBooks");
        _network.Inject(async forward =>
        {
            await Task.Delay(TimeSpan.FromSeconds(5));
            return await forward();
        });

        await using var rows = books.QueryAsync<TableEntity>(maxPerPage: 1).GetAsyncEnumerator();
        Assert.True(await rows.MoveNextAsync());
    }

    [Fact]
    public async Task An_empty_page_keeps_its_continuation()
    {
        await _store.CommitAsync(_book, Pair);
        _network.Inject(FaultyNetwork.EmptyPage);
        var first = await _store.ReadPageAsync(_book, KeyRange.Prefix(""), 1, null);
        Assert.Empty(first.Rows);
        Assert.Equal("b", Assert.Single((await _store.ReadPageAsync(_book, KeyRange.Prefix(""), 1, first.Continuation)).Rows).Key);
    }

    /// <summary>On a busy machine the first try may outlast the retry window. The caller must then try again.</summary>
    private static async Task<T> PatientlyAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (UnavailableException)
        {
            return await call();
        }
    }
}
