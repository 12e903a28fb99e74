namespace Finova.Core.Bills;

public sealed class BillCloser(Writer writer, BillFinder bills)
{
    /// <summary>Money that still comes is booked as late.</summary>
    public async Task<Result<TillAliasReply>> DeactivateAsync(Caller caller, LipaNumber number)
    {
        if (!(await bills.FindAsync(caller.Realm, number)).IsOk(out var found, out var refusal)) return refusal;
        if (found.InvoiceId is not null) return Refusal.InvalidState("This Lipa Number is an invoice's. Void the invoice instead.");
        if (found.TransferId is not null) return Refusal.InvalidState("This Lipa Number is a transfer's. Cancel the transfer instead.");
        var closed = await writer.WriteOnceAsync(found.Id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var result = (await transaction.ReadAsync<Bill>(found.Id.RowKey))!.Close(transaction.Now);
            if (result.IsOk(out var bill, out _)) transaction.Put(bill.Id.RowKey, bill);
            return result;
        });
        return closed.Map(bill => new TillAliasReply(bills.View(caller.Realm, bill)));
    }
}
