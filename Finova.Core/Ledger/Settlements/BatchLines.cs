using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>A batch with its lines, oldest first, read a page at a time as they are written out.</summary>
public sealed record BatchExport(Payout Payout, IAsyncEnumerable<Entry> Lines);

[Service]
public sealed class BatchLines(PayoutFinder payouts, Journal journal, Lists lists)
{
    /// <summary>The batch that an entry is a line of, or null if it is not settled yet.</summary>
    public async Task<Payout?> BatchOfAsync(BookId book, Entry entry)
    {
        if (entry.Sequence > (await journal.BookAsync(book)).Unsettled.After
            || entry.Postings.All(posting => posting.Account != LedgerAccount.Available))
        {
            return null;
        }
        // Most entries are settled within a month, so the batches of that month are tried before all later ones.
        var day = EastAfrica.DayOf(entry.At).AddDays(-1);
        return await FindAsync(new PageQuery { From = day, To = day.AddDays(34), Limit = 100 })
            ?? await FindAsync(new PageQuery { From = day, Limit = 100 });

        ValueTask<Payout?> FindAsync(PageQuery query) =>
            Lists.AllAsync(query, () => lists.PageAsync<Payout>(book.Partition, Payout.SettlementKind + ":", query))
            .FirstOrDefaultAsync(payout => payout.Batch!.First <= entry.Sequence && entry.Sequence <= payout.Batch.Last);
    }

    public async Task<Result<Page<EntryView>>> ListAsync(Realm realm, ObjectId id, PageQuery query)
    {
        if (!(await payouts.FindAsync(realm, PayoutKind.Settlement, id)).IsOk(out var payout, out var refusal)) return refusal;
        var currency = payout.Amount.Currency;
        var lines = await journal.PageAsync(payout.Book, payout.Batch!.First, payout.Batch.Last, query, entry => IsLine(entry, currency));
        return lines.Map(page => page.Map(entry => EntryView.Of(entry, currency, realm)));
    }

    public async Task<Result<BatchExport>> ExportAsync(Realm realm, ObjectId id, PageQuery query)
    {
        if (!(await payouts.FindAsync(realm, PayoutKind.Settlement, id)).IsOk(out var payout, out var refusal)) return refusal;
        var (first, last) = await journal.WithinDaysAsync(payout.Book, payout.Batch!.First, payout.Batch.Last, query.From, query.To);
        return new BatchExport(payout, journal.ScanAsync(payout.Book, first, last).Where(entry => IsLine(entry, payout.Amount.Currency)));
    }

    private static bool IsLine(Entry entry, Currency currency) => !entry.Postings.Of(LedgerAccount.Available, currency).IsZero;
}
