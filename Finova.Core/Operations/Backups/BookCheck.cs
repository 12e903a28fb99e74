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
    public async Task<CheckReport> RunAsync(Watcher watcher)
    {
        var (books, entries, faults) = (0L, 0L, new List<BookFault>());
        await foreach (var partition in tables.PartitionsAsync(Table.Books))
        {
            books++;
            if (await CheckAsync(partition, () => watcher.Reached("Checking entries", ++entries)) is var (entry, problem))
                faults.Add(new BookFault(partition.Key, entry, problem));
        }
        return new CheckReport(books, entries, faults);
    }

    private async Task<(long Entry, string Problem)?> CheckAsync(Partition partition, Action onEntry)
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
            book = new Book(next, entry.At, entry.Balances, entry.Hash) { Unsettled = book.Unsettled.With(entry) };
        }
        return book.Sequence < head.Sequence ? (book.Sequence + 1, "it was removed")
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
