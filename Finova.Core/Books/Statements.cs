namespace Finova.Core.Books;

/// <summary>An entity's balances and ledger, as its merchant sees them.</summary>
public sealed class Statements(EntityRegistry entities, Journal journal)
{
    public async Task<Result<BalanceReply>> BalanceAsync(Realm realm, MerchantId entityId)
    {
        if (!(await entities.FindAsync(realm.Account, entityId)).IsOk(out var entity, out var refusal)) return refusal;
        var balances = (await journal.BookAsync(BookId.Of(realm, entityId))).Balances;
        return new BalanceReply(new BalanceView(
            entity.Id, Text(LedgerAccount.Available), Text(LedgerAccount.Reserved), Text(LedgerAccount.InTransit), Text(LedgerAccount.Excess),
            Text(LedgerAccount.PaidOut), entity.PayoutCurrency, realm.IsLive));

        string Text(LedgerAccount account) => balances.Of(account, entity.PayoutCurrency).Text;
    }

    public async Task<Result<Page<EntryView>>> LedgerAsync(Realm realm, LedgerQuery query)
    {
        if (!(await entities.FindAsync(realm.Account, query.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        var book = BookId.Of(realm, entity.Id);
        var page = await journal.PageAsync(book, 1, (await journal.BookAsync(book)).Sequence, query);
        return page.Map(entries => entries.Map(entry => EntryView.Of(entry, entity.PayoutCurrency, realm)));
    }
}

public sealed class EntityQuery : Request
{
    public required MerchantId EntityId { get; init; }
}

public sealed class LedgerQuery : PageQuery
{
    public required MerchantId EntityId { get; init; }
}

public sealed record BalanceView(
    MerchantId EntityId, string Available, string Reserved, string InTransit, string Excess, string PaidOut, Currency Currency, bool Livemode);

public sealed record BalanceReply(BalanceView Balance);

public sealed record PostingView(LedgerAccount Account, string Amount, Currency Currency);

/// <param name="Amount">The entry's signed change to <c>available</c>.</param>
/// <param name="Balance">The running balance of <c>available</c>.</param>
public sealed record EntryView(
    long Sequence, EntryKind Kind, string Reference, string Description, string Amount, string Balance, Currency Currency,
    IReadOnlyList<PostingView> Postings, bool Livemode, DateTimeOffset CreatedAt)
{
    public static EntryView Of(Entry entry, Currency currency, Realm realm) => new(
        entry.Sequence, entry.Kind, entry.Reference, entry.Description,
        entry.Postings.Of(LedgerAccount.Available, currency).Text, entry.Balances.Of(LedgerAccount.Available, currency).Text, currency,
        [.. entry.Postings.Select(posting => new PostingView(posting.Account, posting.Amount.Text, posting.Amount.Currency))], realm.IsLive, entry.At);
}
