namespace Finova.Core.Settlements;

public sealed class BatchLines(PayoutFinder payouts, Journal journal)
{
    public async Task<Result<Page<EntryView>>> ListAsync(Realm realm, ObjectId id, PageQuery query)
    {
        if (!(await payouts.FindAsync(realm, PayoutKind.Settlement, id)).IsOk(out var payout, out var refusal)) return refusal;
        var currency = payout.Amount.Currency;
        var lines = await journal.PageAsync(payout.Book, payout.Batch!.First, payout.Batch.Last, query, entry => !entry.Postings.Of(LedgerAccount.Available, currency).IsZero);
        return lines.Map(page => page.Map(entry => EntryView.Of(entry, currency, realm)));
    }
}
