using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

[Service]
public sealed class TransferFinder(IStore store, Lists lists, ExternalIds externalIds, AccountActions accounts)
{
    public static readonly Refusal Absent = Refusal.NotFound("transfer"), NoRecipient = Refusal.NotFound("recipient");

    public Task<Result<Transfer>> FindAsync(Realm realm, ObjectId id) => store.FindAsync<Transfer>(realm, Transfer.Kind, id, Absent);

    public async Task<Result<TransferReply>> GetAsync(Realm realm, ObjectId id) => await ReplyAsync(await FindAsync(realm, id));

    public async Task<Result<TransferReply>> ReplyAsync(Result<Transfer> found) =>
        found.IsOk(out var transfer, out var refusal) ? new TransferReply(await ViewAsync(transfer, int.MaxValue)) : refusal;

    public async Task<Result<RecipientReply>> GetRecipientAsync(Realm realm, ObjectId transferId, ObjectId id) =>
        !(await GetAsync(realm, transferId)).IsOk(out var reply, out var refusal) ? refusal
        : reply.Transfer.Recipients.FirstOrDefault(one => one.Id == id) is { } recipient ? new RecipientReply(recipient)
        : NoRecipient;

    public async Task<Page<TransferView>> ListAsync(Realm realm, TransferQuery query)
    {
        var page = query.ExternalId is { } externalId
            ? query.PageOf([await externalIds.FindAsync<Transfer>(realm, Transfer.Kind, externalId)], Matches)
            : query.SenderId is { } sender ? await lists.PageAsync<Transfer>(BySender(realm, sender), query, Matches)
            : query.EntityId is { } entity
                ? await lists.PageAsync<Transfer>(BookId.Of(realm, entity).Partition, Transfer.Kind + ":", query, Matches)
                : await lists.PageAsync<Transfer>(All(realm), query, Matches);
        return new(await Task.WhenAll(page.Data.Select(transfer => ViewAsync(transfer, parts: 1))), page.NextCursor);

        bool Matches(Transfer one) => (query.EntityId ?? one.EntityId) == one.EntityId && (query.Status ?? one.Status) == one.Status
            && (query.SenderId ?? one.SenderId) == one.SenderId;
    }

    /// <summary>Whether staff have enabled transfers for the account, or it has made one in this mode.</summary>
    public async Task<bool> AreUsedAsync(Realm realm) => (await accounts.FindAsync(realm.Account))?.Transfers is not null
        || (await lists.PageAsync<Transfer>(All(realm), new PageQuery { Limit = 1 }, _ => true)).Data.Count > 0;

    /// <summary>Its recipients' ids were made together, so their payouts are close to one range of keys.</summary>
    public async Task<TransferView> ViewAsync(Transfer transfer, int parts)
    {
        var book = transfer.Book.Partition;
        var count = Math.Min(parts, (transfer.RecipientCount + Transfer.PartSize - 1) / Transfer.PartSize);
        var asked = (await store.ReadRangeAsync(book, new KeyRange(transfer.PartKey(0), transfer.PartKey(count)), count))
            .SelectMany(row => row.As<Recipient[]>()).ToList();
        var keys = asked.Select(one => one.Id.RowKey).Order(StringComparer.Ordinal).ToList();
        var opened = await store.ScanAsync(book, new KeyRange(keys[0], keys[^1] + KeyRange.End)).ToDictionaryAsync(row => row.Key);
        return TransferView.Of(
            transfer, asked.Select(one => RecipientView.Of(transfer, one, opened.GetValueOrDefault(one.Id.RowKey)?.As<Payout>())));
    }

    internal static ListName All(Realm realm) => realm.List("transfers");

    internal static ListName BySender(Realm realm, ObjectId sender) => All(realm).Where("sender", sender.ToString());
}
