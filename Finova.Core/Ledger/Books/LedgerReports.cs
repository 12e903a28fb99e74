using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>An entity's balances, reserve and ledger, as its merchant sees them.</summary>
[Service]
public sealed class LedgerReports(IStore store, EntityActions entities, Journal journal)
{
    public async Task<Result<BalanceReply>> BalanceAsync(Realm realm, MerchantId entityId)
    {
        if (!(await entities.FindAsync(realm, entityId)).IsOk(out var entity, out var refusal)) return refusal;
        var balances = (await journal.BookAsync(BookId.Of(realm, entityId))).Balances;
        return new BalanceReply(new BalanceView(
            entity.Id, Text(LedgerAccount.Available), Text(LedgerAccount.Reserved), Text(LedgerAccount.InTransit),
            Text(LedgerAccount.Excess),
            Text(LedgerAccount.Transferring), Text(LedgerAccount.PaidOut), entity.PayoutCurrency, realm.IsLive));

        string Text(LedgerAccount account) => balances.Of(account, entity.PayoutCurrency).Text;
    }

    public async Task<Result<Page<EntryView>>> LedgerAsync(Realm realm, LedgerQuery query)
    {
        if (!(await entities.FindAsync(realm, query.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var book = BookId.Of(realm, entity.Id);
        var page = await journal.PageAsync(book, 1, (await journal.BookAsync(book)).Sequence, query);
        return page.Map(entries => entries.Map(entry => EntryView.Of(entry, entity.PayoutCurrency, realm)));
    }

    public async Task<Result<LedgerExport>> ExportAsync(Realm realm, ExportQuery query)
    {
        if (!(await entities.FindAsync(realm, query.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        return await ExportAsync(BookId.Of(realm, entity.Id), entity.Id.Value, entity.PayoutCurrency, query.From, query.To);
    }

    public async Task<LedgerExport> ExportAsync(BookId book, string name, Currency currency, DateOnly? from, DateOnly? to)
    {
        var (first, last) = await journal.WithinDaysAsync(book, 1, (await journal.BookAsync(book)).Sequence, from, to);
        return new LedgerExport(name, currency, book.Realm.Mode, await store.ReadAsync<Entry>(book.Partition, Entry.RowKeyOf(first - 1)),
            journal.ScanAsync(book, first, last));
    }

    public async Task<Result<ReserveReply>> ReserveAsync(Realm realm, MerchantId entityId)
    {
        if (!(await entities.FindAsync(realm, entityId)).IsOk(out var entity, out var refusal)) return refusal;
        var reserve = await store.ReadAsync<Reserve>(BookId.Of(realm, entityId).Partition, Reserve.RowKey) ?? Reserve.Empty;
        return new ReserveReply(new ReserveView(entity.Id, reserve.Total(entity.PayoutCurrency).Text, entity.PayoutCurrency,
            [.. reserve.Holds.Select(hold => new HoldView(hold.Amount.Text, hold.ReleaseOn))], realm.IsLive));
    }
}
