using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Core.Ledger;

/// <summary>Gives a bill of release 0.1 what was then stored elsewhere: its phone, its due day and its customer.</summary>
[Seam]
public interface IOldBillFacts
{
    Task<Bill> FillInAsync(IRows book, Bill bill);
}

/// <summary>Builds the index for a book that release 0.1 began, a few bills to a commit, while payments go on.</summary>
/// <param name="After">The key of the last bill that it has looked at.</param>
[StoredAs("index_open_bills")]
public sealed record IndexOpenBills(string? After = null) : Job
{
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>No commit marks the moment that a bill expires. So this takes those that a reader found out of the index.</summary>
[StoredAs("unindex_bills")]
public sealed record UnindexBills(IReadOnlyList<ObjectId> Bills) : Job
{
    public override JobPace Pace => JobPace.LowPriority;
}

/// <summary>Reads a book's open bills at a cost that follows their number, and not the book's history.</summary>
[Service]
public sealed class OpenBills(IStore store, Lists lists, Writer writer, EntityActions entities, IServiceProvider services, Clock clock)
    : IJobHandler<IndexOpenBills>, IJobHandler<UnindexBills>
{
    /// <summary>Each takes up to three rows of a commit.</summary>
    private const int AtOnce = 25;

    private const string BuildingKey = "indexing-open-bills";

    /// <summary>Newest first. Until a book has its index, this reads all of its bills: slower, and as right.</summary>
    public async IAsyncEnumerable<Bill> OfAsync(BookId book)
    {
        var isIndexed = await HasIndexAsync(book);
        List<ObjectId> expired = [];
        await foreach (var row in store.ScanAsync(book.Partition, KeyRange.Prefix(isIndexed ? Bill.OpenPrefix : Bill.Kind + ":")))
        {
            var bill = row.As<Bill>();
            if (bill.IsActiveAt(clock.Now)) yield return isIndexed ? bill : await FillInAsync(new StoredRows(store, book.Partition), bill);
            else if (isIndexed) expired.Add(bill.Id);
        }

        foreach (var some in expired.Chunk(AtOnce).Where(some => some.Length == AtOnce).Take(40))
            await writer.ChangeAsync(book.Partition, transaction => transaction.Start(new UnindexBills(some)));
    }

    /// <summary>Takes a page from each book. Gives null while any of them lacks its index.</summary>
    public async Task<Page<Bill>?> PageAsync(Realm realm, TillAliasQuery query, Func<Bill, bool> matches)
    {
        var ids = query.EntityId is { } one ? [one]
            : await entities.AllAsync(realm).Where(entity => entity.HasBills && (query.AppId ?? entity.AppId) == entity.AppId)
                .Select(entity => entity.Id).ToListAsync();
        List<Page<Bill>?> pages = [];
        foreach (var some in ids.Select(id => BookId.Of(realm, id)).Chunk(25))
        {
            pages.AddRange(await Task.WhenAll(some.Select(async book =>
                await HasIndexAsync(book) ? await lists.PageAsync(book.Partition, Bill.OpenPrefix, query, matches) : null)));
        }

        return pages.Contains(null) ? null : query.Merge(pages!);
    }

    public async Task RunAsync(IndexOpenBills job, JobRun run)
    {
        var range = KeyRange.Prefix(Bill.Kind + ":");
        var rows = await store.ReadRangeAsync(run.Partition, job.After is null ? range : range with { From = job.After + "!" }, 500);

        // One that is not open now is indexed by whichever commit opens it again.
        var open = rows.Where(row => row.As<Bill>().IsActiveAt(clock.Now)).Take(AtOnce).ToList();
        var last = open.Count == AtOnce ? open[^1].Key : rows.LastOrDefault()?.Key;
        var filled = await Task.WhenAll(open.Select(row => FillInAsync(new StoredRows(store, run.Partition), row.As<Bill>())));
        await run.FinishAsync(async transaction =>
        {
            foreach (var known in filled)
            {
                // An invoice may have been given more time since it was read.
                var facts = known.InvoiceId is null ? known : await FillInAsync(transaction, await transaction.ReadBillAsync(known.Id));
                await transaction.ChangeBillAsync(known.Id, bill =>
                    bill with
                    {
                        Phone = bill.Phone ?? facts.Phone,
                        DueOn = bill.DueOn ?? facts.DueOn,
                        CustomerId = bill.CustomerId ?? facts.CustomerId,
                    });
            }

            if (last is not null)
            {
                run.Repeat(transaction, TimeSpan.Zero, new IndexOpenBills(last));
                return;
            }

            transaction.Head = transaction.Head with { HasOpenBills = true };
            await transaction.RemoveAsync(BuildingKey);
        }, [.. open.Select(row => row.Key)]);
    }

    public Task RunAsync(UnindexBills job, JobRun run) => run.FinishAsync(async transaction =>
    {
        foreach (var id in job.Bills) await transaction.ChangeBillAsync(id, bill => bill);
    }, [.. job.Bills.Select(id => id.RowKey)]);

    /// <summary>If it has none, this starts building it.</summary>
    private async Task<bool> HasIndexAsync(BookId book)
    {
        if (await store.ReadAsync<Head>(book.Partition, Head.RowKey) is not { HasOpenBills: false }) return true;
        await writer.ChangeAsync(book.Partition, async transaction =>
        {
            if (transaction.Head.HasOpenBills || await transaction.ExistsAsync(BuildingKey)) return;
            transaction.Add(BuildingKey, default(Done));
            transaction.Start(new IndexOpenBills());
        });
        return false;
    }

    /// <summary>The seam is looked up late, since those who stand behind it need the bills' finder, which needs this.</summary>
    private Task<Bill> FillInAsync(IRows book, Bill bill) => services.GetRequiredService<IOldBillFacts>().FillInAsync(book, bill);
}
