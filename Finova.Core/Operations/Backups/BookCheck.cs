using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

/// <summary>The first thing wrong with a book. Nothing after it can be trusted.</summary>
public sealed record BookFault(string Book, long Entry, string Problem)
{
    public override string ToString() => $"Book {Book}, entry {Entry}: {Problem}.";
}

public sealed record CheckReport(long Books, long Entries, IReadOnlyList<BookFault> Faults);

/// <summary>Works every book out again from its entries. It only reads, and payments may arrive meanwhile.</summary>
[Service]
public sealed class BookCheck(WholeTables tables)
{
    /// <param name="archived">For each book, the hash that the archive has for some of its entries.</param>
    public async Task<CheckReport> RunAsync(Watcher watcher, Dictionary<string, Dictionary<long, string>>? archived = null)
    {
        var (books, entries, faults) = (new HashSet<string>(), 0L, new List<BookFault>());
        await foreach (var (book, fault) in EachAsync(new Watcher((step, _) => watcher.Reached(step, ++entries)), archived: archived))
        {
            books.Add(book);
            if (fault is not null) faults.Add(fault);
        }
        faults.AddRange((archived?.Keys.Except(books) ?? []).Select(book =>
            new BookFault(book, 1, "the archive has this book, so it was deleted")));
        return new CheckReport(books.Count, entries, faults);
    }

    public async IAsyncEnumerable<(string Book, BookFault? Fault)> EachAsync(
        Watcher watcher, string? after = null, Dictionary<string, Dictionary<long, string>>? archived = null)
    {
        await foreach (var partition in tables.PartitionsAsync(Table.Books, after))
        {
            var found = await CheckAsync(partition, () =>
                watcher.Reached("Checking entries", 0), archived?.GetValueOrDefault(partition.Key) ?? []);
            yield return (partition.Key, found is var (entry, problem) ? new BookFault(partition.Key, entry, problem) : null);
        }
    }

    private async Task<(long Entry, string Problem)?> CheckAsync(Partition partition, Action onEntry, Dictionary<long, string> archived)
    {
        // The head comes first. The entries up to its own never change, and any after it are new since.
        if (await BookOfAsync(partition) is not { } head) return (0, "the book's head was removed or cannot be read");
        var book = Book.Empty;
        await foreach (var row in tables.ScanAsync(partition, KeyRange.Prefix(Entry.Prefix)))
        {
            var next = book.Sequence + 1;
            if (next > head.Sequence)
            {
                if ((await BookOfAsync(partition))?.Sequence >= next) break;
                return (next, "it is past the end that the head records, so it was added or the head was wound back");
            }
            onEntry();
            if (row.Key != Entry.RowKeyOf(next)) return (next, "it was removed, or is out of place");
            if (Stored.Readable<Entry>(row) is not { } entry || !IsWhole(entry.Postings) || !IsWhole(entry.Balances))
                return (next, "it was altered, and cannot be read");
            if (ProblemOf(entry, book) is { } problem) return (next, problem);
            if (archived.GetValueOrDefault(next, entry.Hash) != entry.Hash)
                return (next, "it or an earlier one was rewritten, since the archive has another hash for it");
            book = new Book(next, entry.At, entry.Balances, entry.Hash) { Unsettled = book.Unsettled.With(entry) };
        }
        return book.Sequence < head.Sequence ? (book.Sequence + 1, "it was removed")
            : archived.Keys.Any(sequence => sequence > book.Sequence) ? (book.Sequence + 1, "the archive has it, so the book was cut short")
            : book.Hash != head.Hash ? (book.Sequence, "it or the head was altered, since the head records another hash")
            : !book.Balances.SequenceEqual(head.Balances ?? []) || book.Unsettled != head.Unsettled || book.LastAt != head.LastAt
                ? (book.Sequence, "the head was altered, and is not what the entries up to this one add up to")
            : null;
    }

    private static string? ProblemOf(Entry entry, Book before) =>
        entry.Sequence != before.Sequence + 1 || entry.HashAfter(before.Hash) != entry.Hash
            ? "it was altered: its hash does not follow from its contents and the entry before"
        : !entry.Postings.AreBalanced() ? "it was altered: its postings do not sum to zero"
        : !entry.Balances.SequenceEqual(before.Balances.Concat(entry.Postings).Net())
            ? "it was altered: its balances are not the sum of the postings so far"
        : null;

    private static bool IsWhole(IReadOnlyList<Posting?>? postings) => postings?.All(posting => posting?.Amount is not null) == true;

    private async Task<Book?> BookOfAsync(Partition partition) =>
        Stored.Readable<Head>(await tables.ReadAsync(partition, Head.RowKey)) is { } head ? head.Book ?? Book.Empty : null;
}
