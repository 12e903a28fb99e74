using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Operations;

/// <param name="IsCut">There may be more than is shown.</param>
public sealed record SupportResults(IReadOnlyList<Trail> Trails, bool IsCut);

/// <summary>One box across all accounts. It tries the text as each thing that it could be, in a bounded number of reads.</summary>
[Service]
public sealed class SupportSearch(
    IStore store, Lists lists, SupportIndex index, Trails trails, NumberDirectory numbers, PayoutLog payouts, RequestFinder requests,
    AuditLog audit, AccountActions accounts)
{
    public const int MaxShown = 10;

    /// <summary>How many accounts with an entity of one id are asked for an object.</summary>
    private const int MaxAccounts = 100;

    private const int MaxPointers = 30;

    public async Task<SupportResults> FindAsync(Mode mode, string text)
    {
        text = text.Trim().AtMost(255);
        var term = PhoneNumber.Parse(text).IsOk(out var phone, out _) ? phone.Value
            : LipaNumber.Parse(text.Replace(" ", "")).IsOk(out var number, out _) ? number.Value
            : text;
        // A reference may look like a phone.
        List<RowAddress> targets = [];
        List<Notification> calls = [];
        var isCut = false;
        foreach (var one in new[] { term, text }.Distinct())
        {
            var pointers = await lists.TargetsAsync(SupportLists.Of(one), MaxPointers);
            var (found, isBehind) = await index.NotificationsAsync(mode, one, pointers);
            targets.AddRange(pointers);
            calls.AddRange(found);
            isCut |= isBehind || pointers.Count == MaxPointers;
        }
        var (rows, hasMoreAccounts) = await RowsAsync(mode, term);
        rows = [.. rows.Concat(targets).Where(row => row.Partition.Table == Table.Books && BookId.Of(row.Partition).Realm.Mode == mode)
            .Distinct()];

        List<Trail?> all = [await OfRequestAsync(text), await OfAccountAsync(text)];
        all.AddRange(await OfEntitiesAsync(mode, text));
        all.AddRange(await Arrivals.EachAsync(rows, row => trails.OfAsync(BookId.Of(row.Partition), row.Key)));
        all.AddRange(await Task.WhenAll(calls.Take(2 * MaxShown).Select(trails.OfAsync)));
        var shown = all.OfType<Trail>().DistinctBy(trail => trail.Id).ToList();
        return new([.. shown.Take(MaxShown)], isCut || shown.Count > MaxShown || calls.Count > 2 * MaxShown
            || (hasMoreAccounts && shown is []));
    }

    /// <summary>The rows that the text names outright.</summary>
    private async Task<(List<RowAddress> Rows, bool HasMore)> RowsAsync(Mode mode, string text)
    {
        if (LipaNumber.Parse(text).IsOk(out var number, out _))
            return (await numbers.FindAsync(mode, number) is { } bill ? [new(bill.Book.Partition, bill.BillId.RowKey)] : [], false);
        if (ObjectId.Parse(text).IsOk(out var id, out _))
        {
            var owners = await lists.TargetsAsync(SupportLists.Of(id.BookKey), MaxAccounts);
            return ([.. owners.Select(entity => new AccountId(entity.Partition.Key)).Append(AccountId.Platform)
                .Select(account => new RowAddress(id.BookIn(new Realm(account, mode)).Partition, id.RowKey))], owners.Count == MaxAccounts);
        }
        return (await payouts.FindOwnerAsync(text.ToUpperInvariant()) is { } payout ? [payout]
            : await requests.FindAsync(text) is { } request ? [new(request.Book.Partition, (request.PaymentId ?? request.Id).RowKey)]
            : [], false);
    }

    private async Task<Trail?> OfRequestAsync(string text) => await audit.FindAsync(text) is { } record
        ? new($"Request {record.RequestId}", record.RequestId, record.Account, null,
            [new(record.At, $"{record.Actor ?? "Someone unknown"} sent {record.Method} {record.Path}, and was answered "
                + $"{record.Status} {record.Code}".Trim())])
        : null;

    private async Task<IEnumerable<Trail>> OfEntitiesAsync(Mode mode, string text)
    {
        if (!MerchantId.Parse(text).IsOk(out var id, out _)) return [];
        var rows = await lists.TargetsAsync(SupportLists.Of(id.Key), MaxShown + 1);
        return (await Task.WhenAll(rows.Select(row => store.ReadAsync<Entity>(row.Partition, row.Key)))).OfType<Entity>().Select(entity =>
            new Trail(entity.Facts.Name, $"{entity.Id} of {entity.Account}", entity.Account,
                BookId.Of(new(entity.Account, mode), entity.Id),
                [new(entity.Stamp.At, $"The entity was made. Its KYC is now {entity.KycStatus.Name()}.")]));
    }

    private async Task<Trail?> OfAccountAsync(string text) =>
        AccountId.Parse(text).IsOk(out var id, out _) && await accounts.FindAsync(id) is { } account
        ? new(account.Name, id.Value, id, null, [new(account.Stamp.At, "The account was opened.")])
        : null;
}
