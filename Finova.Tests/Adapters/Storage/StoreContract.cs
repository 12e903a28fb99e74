using Finova.Core.Foundation;
using Finova.Tests.Support;
using static Finova.Core.Foundation.WriteKind;

namespace Finova.Tests.Adapters;

public sealed class MemoryStoreContract() : StoreContract(new MemoryStore());

[Collection(nameof(Emulator))]
public sealed class TableStoreContract(Emulator emulator) : StoreContract(emulator.Store);

/// <summary>What Core may rely on. A single write and a batch take different routes to Azure, so most tests try both.</summary>
public abstract class StoreContract(IStore store)
{
    private readonly Partition _book = new(Table.Books, $"book-{Guid.NewGuid():N}");

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_row_is_read_as_written_with_the_etag_that_its_commit_gave(bool batched)
    {
        const string json = """{"memo":"Ada ya shule \"2026\" \\ é 💰 <b>"}""";
        Assert.Null(await store.ReadAsync(_book, "head"));
        var etag = await Commit(batched, new(Insert, "head", json, Format: 7));
        Assert.Equal(new Row("head", 7, json, etag), await store.ReadAsync(_book, "head"));
        Assert.Equal([new Row("head", 7, json, etag)], (await store.ReadPageAsync(_book, KeyRange.Prefix("h"), 5, null)).Rows);
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_row_is_inserted_once_and_upserted_at_will(bool batched)
    {
        Assert.NotNull(await Commit(batched, new(Upsert, "head", "1")));
        Assert.Null(await Commit(batched, new(Insert, "head", "2")));
        var etag = await Commit(batched, new(Upsert, "head", "3"));
        Assert.Equal(new Row("head", Write.CurrentFormat, "3", etag), await store.ReadAsync(_book, "head"));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task A_replace_or_delete_needs_the_current_etag(bool batched)
    {
        var first = await Commit(batched, new(Insert, "head", "1"));
        var second = await Commit(batched, new(Replace, "head", "2", first));
        Assert.Null(await Commit(batched, new(Replace, "head", "3", first)));
        Assert.Null(await Commit(batched, new(Delete, "head", ETag: first)));
        Assert.Equal(new Row("head", Write.CurrentFormat, "2", second), await store.ReadAsync(_book, "head"));
        Assert.Equal("", await Commit(batched, new(Delete, "head", ETag: second)));
        Assert.Null(await store.ReadAsync(_book, "head"));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task Replacing_or_deleting_a_missing_row_is_a_conflict(bool batched)
    {
        var etag = await Commit(batched, new(Insert, "head", "1"));
        Assert.Equal("", await Commit(batched, new(Delete, "head")));
        Assert.Null(await Commit(batched, new(Delete, "head")));
        Assert.Null(await Commit(batched, new(Delete, "head", ETag: etag)));
        Assert.Null(await Commit(batched, new(Replace, "head", "2", etag)));
        Assert.Null(await store.ReadAsync(_book, "head"));
    }

    [Fact]
    public async Task A_conflict_undoes_every_other_write_of_its_commit()
    {
        var etags = await store.CommitAsync(_book, [new(Insert, "a", "1"), new(Insert, "b", "1"), new(Insert, "c", "1")]);
        Write[] writes = [new(Replace, "a", "2", etags[0]), new(Delete, "b"), new(Insert, "d"), new(Insert, "c")];
        Assert.Null(await store.CommitAsync(_book, writes));
        Assert.Equal("abc".Zip(etags, (key, etag) => new Row($"{key}", Write.CurrentFormat, "1", etag)), await ReadAll(""));
    }

    [Theory, InlineData(false), InlineData(true)]
    public async Task One_of_many_racing_writers_wins(bool batched)
    {
        var etag = await Commit(batched, new(Insert, "head", "0"));
        var results = await Task.WhenAll(
            Enumerable.Range(1, 12).Select(n => Task.Run(() => Commit(batched, new(Replace, "head", $"{n}", etag)))));
        var winner = Assert.Single(results.Index(), result => result.Item is not null);
        Assert.Equal($"{winner.Index + 1}", (await store.ReadAsync(_book, "head")).Json);
    }

    [Theory, InlineData(1), InlineData(4), InlineData(5000)]
    public async Task Pages_give_a_range_of_one_partition_in_ordinal_order(int limit)
    {
        string[] keys = ["0012", "10", "1e1", "9", "B", "_", "a", "a-1", "a:1", "b"];
        await store.CommitAsync(_book, [.. keys.Reverse().Select(key => new Write(Insert, key, "{}"))]);
        await store.CommitAsync(_book with { Key = _book.Key + "x" }, [new(Insert, "a-2", "{}")]);
        await store.CommitAsync(_book with { Table = Table.Claims }, [new(Insert, "a-3", "{}")]);

        Assert.Equal(keys, (await ReadAll("", limit)).Select(row => row.Key));
        Assert.Equal(["a", "a-1", "a:1"], (await ReadAll("a", limit)).Select(row => row.Key));
        Assert.Equal(["9", "B"], (await store.ReadPageAsync(_book, new("9", "_"), 10, null)).Rows.Select(row => row.Key));
        Assert.Empty(await ReadAll("c", limit));
    }

    [Theory]
    [InlineData("o'brien"), InlineData("x' or RowKey ne '"), InlineData("a b+c&d=e"), InlineData("100%25"), InlineData("a%")]
    [InlineData("f(x),\"y\""), InlineData("é💰"), InlineData("a|b:c@d.e")]
    [InlineData(""), InlineData(" a "), InlineData("$a$&"), InlineData("..")]
    public async Task Punctuation_in_a_key_is_only_text(string key)
    {
        var partition = _book with { Key = _book.Key + key };
        var inserted = await store.CommitAsync(partition, [new(Insert, key, "1"), new(Insert, "other", "1")]);
        var replaced = await store.CommitAsync(partition, [new(Replace, key, "2", inserted[0]), new(Upsert, "other", "2")]);
        var expected = new Row(
            key, Write.CurrentFormat, "3", (await store.CommitAsync(partition, [new(Replace, key, "3", replaced[0])]))[0]);
        Assert.Equal(expected, await store.ReadAsync(partition, key));
        Assert.Equal([expected], (await store.ReadPageAsync(partition, new(key, key + "!"), 10, null)).Rows);
    }

    [Theory, InlineData(0), InlineData(31_998), InlineData(31_999), InlineData(32_000), InlineData(511_998)]
    public async Task A_long_row_comes_back_whole_and_leaves_nothing_behind_when_it_shrinks(int before)
    {
        var json = new string('x', before) + "💰";
        await Commit(batched: false, new(Insert, "head", json));
        Assert.Equal(json, (await store.ReadAsync(_book, "head")).Json);
        await Commit(batched: true, new(Upsert, "head", new string('y', 32_000)));
        Assert.Equal(new string('y', 32_000), (await store.ReadAsync(_book, "head")).Json);
    }

    [Fact]
    public async Task The_largest_promised_commit_fits_even_if_it_is_all_quotes()
    {
        var json = new string('"', StoreLimits.MaxTransactionChars / StoreLimits.MaxWrites);
        var writes = Enumerable.Range(100, StoreLimits.MaxWrites).Select(n => new Write(Insert, $"{n}".PadRight(512, 'k'), json));
        Assert.Equal(100, (await store.CommitAsync(_book, [.. writes])).Count);
    }

    [Fact]
    public async Task A_commit_of_nothing_succeeds() => Assert.Empty(await store.CommitAsync(_book, []));

    [Fact]
    public async Task A_commit_that_Azure_would_refuse_is_refused_whole()
    {
        Write[][] commits =
        [
            [.. Enumerable.Range(0, 101).Select(n => new Write(Insert, $"{n}"))],
            [new(Insert, "a"), new(Upsert, "a")],
            [new(Insert, "a"), new(Insert, new string('k', 513))],
            [new(Insert, "a", new string('x', 512_001))],
            [new(Insert, "a", new string('"', 400_000)), new(Insert, "b", new string('"', 400_000))],
            [new(Replace, "a", "{}")],
        ];
        foreach (var writes in commits)
            await Assert.ThrowsAsync<ArgumentException>(() => store.CommitAsync(_book, writes));
        Assert.Empty(await ReadAll(""));
    }

    [Theory, InlineData("a/b"), InlineData("a\\b"), InlineData("a#b"), InlineData("a?b"), InlineData("a\nb"), InlineData("a\u009fb")]
    public async Task A_key_that_Azure_would_refuse_is_refused(string key)
    {
        await Assert.ThrowsAsync<ArgumentException>(() => store.ReadAsync(_book, key));
        await Assert.ThrowsAsync<ArgumentException>(() => store.CommitAsync(_book, [new(Insert, key)]));
        await Assert.ThrowsAsync<ArgumentException>(() => store.ReadPageAsync(_book with { Key = key }, KeyRange.Prefix(""), 1, null));
    }

    private async Task<string> Commit(bool batched, Write write) =>
        (await store.CommitAsync(_book, batched ? [new(Upsert, "companion", "{}"), write] : [write]))?[^1];

    private async Task<List<Row>> ReadAll(string prefix, int limit = 100)
    {
        var rows = new List<Row>();
        string continuation = null;
        for (var pages = 0; pages == 0 || continuation is not null; pages++)
        {
            Assert.InRange(pages, 0, 20);
            var page = await store.ReadPageAsync(_book, KeyRange.Prefix(prefix), limit, continuation);
            Assert.InRange(page.Rows.Count, 0, limit);
            rows.AddRange(page.Rows);
            continuation = page.Continuation;
        }
        return rows;
    }
}
