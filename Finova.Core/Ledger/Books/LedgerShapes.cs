using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public sealed class EntityQuery : Request
{
    public required MerchantId EntityId { get; init; }
}

public sealed class LedgerQuery : PageQuery
{
    public required MerchantId EntityId { get; init; }
}

public sealed record BalanceView(
    MerchantId EntityId, string Available, string Reserved, string InTransit, string Excess, string Transferring, string PaidOut,
    Currency Currency, bool Livemode);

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
        [.. entry.Postings.Select(posting => new PostingView(posting.Account, posting.Amount.Text, posting.Amount.Currency))], realm.IsLive,
        entry.At);
}
