using System.Globalization;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Where a book stood at the end of a day on which it had entries. The first entry of a later day stores it.</summary>
public sealed record Closing(DateOnly Day, long Sequence, IReadOnlyList<Posting> Balances)
{
    public const string Prefix = "closing:";

    public static readonly Closing Empty = new(DateOnly.MinValue, 0, []);

    /// <summary>Newest first, so that the first key from any day's on is the latest closing up to that day.</summary>
    public static string RowKeyOf(DateOnly day) =>
        Prefix + (DateOnly.MaxValue.DayNumber - day.DayNumber).ToString("D7", CultureInfo.InvariantCulture);

    public static Closing Of(Book book) => new(EastAfrica.DayOf(book.LastAt), book.Sequence, book.Balances);

    public static Closing Of(Entry last) => new(EastAfrica.DayOf(last.At), last.Sequence, last.Balances);
}

/// <summary>Adds the closings of a book that release 0.1 began, while payments go on.</summary>
/// <param name="From">The first entry whose day may have none.</param>
[StoredAs("fill_closings")]
public sealed record FillClosings(long From = 1) : Job
{
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>Gives a book's balances at the end of any day, from two rows and no entry.</summary>
[Service]
public sealed class Closings(IStore store, Journal journal, Writer writer) : IJobHandler<FillClosings>
{
    private const string FillingKey = "filling-closings";
    private const int EntriesPerStep = 1000, DaysPerStep = 50;

    public async Task<Closing> AtEndOfAsync(BookId id, DateOnly day) => await AtEndOfAsync(id, await journal.BookAsync(id), day);

    public async Task<Closing> AtEndOfAsync(BookId id, Book book, DateOnly day)
    {
        if (book.Sequence == 0) return Closing.Empty;
        if (Closing.Of(book) is var latest && latest.Day <= day) return latest;
        if (book.HasClosings)
        {
            var rows = await store.ReadRangeAsync(id.Partition, new KeyRange(Closing.RowKeyOf(day), Closing.Prefix + KeyRange.End), 1);
            return rows is [var row] ? row.As<Closing>() : Closing.Empty;
        }

        // Until the job has ended, a search among the entries gives the same answer.
        await StartFillingAsync(id);
        var (_, last) = await journal.WithinDaysAsync(id, 1, book.Sequence, from: null, to: day);
        return last == 0 ? Closing.Empty : Closing.Of(await journal.EntryAsync(id, last));
    }

    public async Task RunAsync(FillClosings job, JobRun run)
    {
        var id = BookId.Of(run.Partition);
        var end = (await journal.BookAsync(id)).Sequence;
        var entries = await journal.ScanAsync(id, job.From, Math.Min(end, job.From + EntriesPerStep)).Select(Closing.Of).ToListAsync();
        var closed = entries.Zip(entries.Skip(1)).Where(pair => pair.First.Day < pair.Second.Day).Select(pair => pair.First)
            .Take(DaysPerStep).ToList();
        var next = closed.Count == DaysPerStep ? closed[^1].Sequence + 1 : entries[^1].Sequence;
        await run.FinishAsync(async transaction =>
        {
            foreach (var closing in closed) transaction.Put(Closing.RowKeyOf(closing.Day), closing);
            if (next < end)
            {
                run.Repeat(transaction, TimeSpan.Zero, new FillClosings(next));
                return;
            }
            transaction.Head = transaction.Head with { Book = transaction.Book() with { HasClosings = true } };
            await transaction.RemoveAsync(FillingKey);
        });
    }

    private Task StartFillingAsync(BookId id) => writer.ChangeAsync(id.Partition, async transaction =>
    {
        if (transaction.Book().HasClosings || await transaction.ExistsAsync(FillingKey)) return;
        transaction.Add(FillingKey, default(Done));
        transaction.Start(new FillClosings());
    });
}
