using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Reads a book. Entries are numbered without gaps, so any run of them is one range of keys.</summary>
[Service]
public sealed class Journal(IStore store)
{
    public async Task<Book> BookAsync(BookId book) => (await store.ReadAsync<Head>(book.Partition, Head.RowKey))?.Book ?? Book.Empty;

    public async Task<Entry> EntryAsync(BookId book, long sequence) =>
        await store.ReadAsync<Entry>(book.Partition, Entry.RowKeyOf(sequence))
            ?? throw new InvalidOperationException($"{book} lacks entry {sequence}.");

    /// <summary>Oldest first, both ends included.</summary>
    public IAsyncEnumerable<Entry> ScanAsync(BookId book, long first, long last) =>
        first > last ? AsyncEnumerable.Empty<Entry>() : store.ScanAsync(book.Partition, Range(first, last)).Select(row => row.As<Entry>());

    /// <summary>Newest first, among the entries from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public async Task<Result<Page<Entry>>> PageAsync(BookId book, long first, long last, PageQuery query, Func<Entry, bool>? matches = null)
    {
        const int MaxReads = 10;
        (first, last) = await WithinDaysAsync(book, first, last, query.From, query.To);
        if (query.Cursor is { } cursor)
        {
            if (!long.TryParse(cursor.Position, CultureInfo.InvariantCulture, out var given))
                return Refusal.BadField("cursor", "belongs to another list");
            last = Math.Min(last, given - 1);
        }
        List<Entry> entries = [];
        for (var reads = 0; reads < MaxReads && last >= first; reads++)
        {
            var count = (int)Math.Min(reads == 0 ? query.Size + 1 : 100, last - first + 1);
            var rows = await store.ReadRangeAsync(book.Partition, Range(last - count + 1, last), count);
            entries.AddRange(rows.Select(row => row.As<Entry>()).Reverse().Where(matches ?? (_ => true)));
            if (entries.Count > query.Size) return new Page<Entry>(entries[..query.Size], CursorAt(entries[query.Size - 1].Sequence));
            last -= count;
        }
        return new Page<Entry>(entries, last >= first ? CursorAt(last + 1) : null);
    }

    /// <summary>Narrows a run of entries to those of some days in East Africa.</summary>
    public async Task<(long First, long Last)> WithinDaysAsync(BookId book, long first, long last, DateOnly? from, DateOnly? to) =>
    (
        from is { } start ? await FirstFromAsync(book, first, last, EastAfrica.StartOf(start)) : first,
        to is { } end ? await FirstFromAsync(book, first, last, EastAfrica.StartOf(end.AddDays(1))) - 1 : last
    );

    private static string CursorAt(long sequence) => new Cursor(Entry.Position(sequence)).ToString();

    private static KeyRange Range(long first, long last) => new(Entry.RowKeyOf(first), Entry.RowKeyOf(last + 1));

    private async Task<long> FirstFromAsync(BookId book, long low, long high, DateTimeOffset instant)
    {
        while (low <= high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = (await EntryAsync(book, middle)).At < instant ? (middle + 1, high) : (low, middle - 1);
        }
        return low;
    }
}
