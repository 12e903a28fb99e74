using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>What a merchant does to a Lipa Number that is out: change it, close it, open it again.</summary>
[Service]
public sealed class BillChangeActions(Writer writer, BillFinder bills, BillOwners owners, BillCorrections corrections)
{
    public async Task<Result<TillAliasReply>> UpdateAsync(Caller caller, LipaNumber number, TillAliasChanges changes) =>
        await bills.WhyNotCustomerAsync(caller.Realm, changes.CustomerId)
            ?? await ChangeAsync(caller, number, owner => owner.WhyNotChanged, changes.Reason, (bill, now) =>
        {
            if (changes.ExpiresAt <= now && changes.ExpiresAt != bill.ExpiresAt)
                return Refusal.BadField("expires_at", "must be in the future");
            bill = bill with
            {
                Name = changes.Name ?? bill.Name,
                Memo = changes.Memo ?? bill.Memo,
                ExpiresAt = changes.Or(nameof(changes.ExpiresAt), changes.ExpiresAt, bill.ExpiresAt),
                Phone = changes.Or(nameof(changes.Phone), changes.Phone, bill.Phone),
                DueOn = changes.Or(nameof(changes.DueOn), changes.DueOn, bill.DueOn),
                CustomerId = changes.Or(nameof(changes.CustomerId), changes.CustomerId, bill.CustomerId),
                Metadata = changes.Or(nameof(changes.Metadata), changes.Metadata, bill.Metadata) ?? Metadata.Empty,
            };
            if (changes.MerchantAmount is null) return bill;
            if (!changes.MerchantAmount.MovingIn(bill.Currency).IsOk(out var amount, out var bad))
                return Refusal.BadField("merchant_amount", bad.Message);
            return amount == bill.MerchantAmount ? bill : bill.Repriced(amount);
        });

    /// <summary>Money that still comes is booked as late.</summary>
    public Task<Result<TillAliasReply>> DeactivateAsync(Caller caller, LipaNumber number, string? reason = null) =>
        ChangeAsync(caller, number, owner => owner.WhyNotClosed, reason, (bill, now) => bill.Close(now));

    public Task<Result<TillAliasReply>> ReactivateAsync(Caller caller, LipaNumber number, string? reason = null) =>
        ChangeAsync(caller, number, owner => owner.WhyNotChanged, reason, (bill, now) =>
            bill.ClosedAt is null && bill.ExpiresAt <= now
                ? Refusal.InvalidState("This Lipa Number has expired. Give it a later last day instead.")
                : bill with { ClosedAt = null });

    /// <summary>Stores nothing if nothing differs.</summary>
    internal async Task<Bill> SaveAsync(Transaction transaction, Bill before, Bill after, Correction correction)
    {
        var what = string.Join(' ', Differences(before, after));
        if (what == "") return before;
        if (after.Memo != before.Memo) transaction.List(BillFinder.ByMemo(correction.Realm, after.Memo), after.Stamp, after.Id.RowKey);
        return await corrections.SaveAsync(transaction, after, what, correction);
    }

    internal static IEnumerable<string> Differences(Bill before, Bill after)
    {
        if (after.MerchantAmount != before.MerchantAmount)
            yield return $"Amount changed from {before.MerchantAmount.Written} to {after.MerchantAmount.Written}.";
        if (after.Name != before.Name) yield return $"Name changed from “{before.Name}” to “{after.Name}”.";
        if (after.Memo != before.Memo) yield return $"Memo changed from “{before.Memo}” to “{after.Memo}”.";
        if (after.ExpiresAt != before.ExpiresAt)
            yield return after.ExpiresAt is { } at ? $"Last day set to {EastAfrica.DayOf(at):d MMM yyyy}." : "Last day removed.";
        if (after.Phone != before.Phone) yield return after.Phone is null ? "Phone removed." : $"Phone set to {after.Phone}.";
        if (after.DueOn != before.DueOn) yield return after.DueOn is { } due ? $"Due day set to {due:d MMM yyyy}." : "Due day removed.";
        if (after.CustomerId != before.CustomerId) yield return after.CustomerId is null ? "Customer removed." : "Customer changed.";
        if (Stored.Json(after.Metadata) != Stored.Json(before.Metadata)) yield return "Metadata changed.";
        if (after.ClosedAt != before.ClosedAt) yield return after.ClosedAt is null ? "Opened again." : "Closed.";
    }

    private async Task<Result<TillAliasReply>> ChangeAsync(
        Caller caller, LipaNumber number, Func<IBillOwner, Refusal?> whyNot, string? reason, Func<Bill, DateTimeOffset,
            Result<Bill>> change)
    {
        var realm = caller.Realm;
        if (!(await bills.FindAsync(realm, number)).IsOk(out var found, out var absent)) return absent;
        if (owners.Of(found.OwnerId) is { } owner && whyNot(owner) is { } owned) return owned;
        var changed = await writer.WriteOnceAsync<Bill>(found.Id.BookIn(realm).Partition, caller.Operation, async transaction =>
        {
            var before = await corrections.ReadAsync(transaction, realm, found.Id);
            return change(before, transaction.Now).IsOk(out var after, out var refusal)
                ? await SaveAsync(transaction, before, after, Correction.Of(caller, reason))
                : refusal;
        });
        return changed.Map(bill => new TillAliasReply(bills.View(realm, bill)));
    }
}
