using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The only place where a bill is stored. While it is open, a copy of it is kept in an index.</summary>
public static class BillTransactions
{
    /// <summary>Refuses if money or another request got to the bill's id first.</summary>
    public static async Task<Refusal?> AddAsync(this Transaction transaction, Realm realm, Bill bill)
    {
        if (await ExternalIds.WasAbandonedAsync(transaction, bill.Id)) return ExternalIds.Overtaken;
        transaction.Add(bill.Id.RowKey, bill = await IndexAsync(transaction, before: null, bill));
        if (bill.IsStanding) return null;
        if (bill.CustomerId is { } customer) await transaction.NoteNewBillAsync(customer);
        transaction.List(BillFinder.ListOf(realm), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ListOf(realm).Where("app", bill.AppId.Key), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ByMemo(realm, bill.Memo), bill.Stamp, bill.Id.RowKey);
        return null;
    }

    public static async Task<Bill> ReadBillAsync(this Transaction transaction, ObjectId id) =>
        await transaction.ReadAsync<Bill>(id.RowKey) ?? throw new InvalidOperationException($"Bill {id} is missing.");

    public static async Task<Bill> ChangeBillAsync(this Transaction transaction, ObjectId id, Func<Bill, Bill> change)
    {
        var before = await transaction.ReadBillAsync(id);
        var bill = await IndexAsync(transaction, before, change(before));
        transaction.Put(id.RowKey, bill);
        return bill;
    }

    /// <summary>Refuses if the bill is paid. Money that still comes to a closed bill is booked as late.</summary>
    public static async Task<Result<Bill>> CloseBillAsync(this Transaction transaction, ObjectId id) =>
        (await transaction.ReadBillAsync(id)).Close(transaction.Now).IsOk(out var closed, out var refusal)
            ? await transaction.ChangeBillAsync(id, _ => closed)
            : refusal;

    private static async Task<Bill> IndexAsync(Transaction transaction, Bill? before, Bill bill)
    {
        var (key, wasIndexed) = (Bill.OpenPrefix + bill.Stamp.Descending, before?.IsIndexed == true);
        bill = bill with { IsIndexed = !bill.IsStanding && bill.IsActiveAt(transaction.Now) };
        if (bill.IsIndexed && !wasIndexed) transaction.Add(key, bill);
        else if (bill.IsIndexed) transaction.Put(key, bill);
        else if (wasIndexed) transaction.RemoveKnown(key);

        if (bill.CustomerId is not { } customer || bill.IsStanding) return bill;
        var isNewToCustomer = customer != before?.CustomerId;
        if (isNewToCustomer)
            transaction.List(BillFinder.ByCustomer(BookId.Of(transaction.Partition).Realm, customer), bill.Stamp, bill.Id.RowKey);
        if (bill.IsIndexed && (isNewToCustomer || !wasIndexed)) await transaction.NoteOpenBillAsync(customer, bill.Id);
        return bill;
    }
}
