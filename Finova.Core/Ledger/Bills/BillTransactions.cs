namespace Finova.Core.Bills;

public static class BillTransactions
{
    /// <summary>Refuses if money or another request got to the bill's id first.</summary>
    public static async Task<Refusal?> AddAsync(this Transaction transaction, Realm realm, Bill bill)
    {
        if (await ExternalIds.WasAbandonedAsync(transaction, bill.Id)) return ExternalIds.Overtaken;
        transaction.Add(bill.Id.RowKey, bill);
        transaction.List(BillFinder.ListOf(realm), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ListOf(realm).Where("app", bill.AppId.Key), bill.Stamp, bill.Id.RowKey);
        transaction.List(BillFinder.ByMemo(realm, bill.Memo), bill.Stamp, bill.Id.RowKey);
        return null;
    }
}
