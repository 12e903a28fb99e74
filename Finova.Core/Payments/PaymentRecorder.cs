namespace Finova.Core.Payments;

/// <summary>The one way that money enters an entity's book: its entry, payment, bill and webhook in one transaction.</summary>
public sealed class PaymentRecorder(WebhookIds webhookIds)
{
    /// <summary>Does nothing if the payment is already there.</summary>
    /// <param name="hasEndpoints">
    /// False only if the account is known to have none, which spares the payment an event that nobody would get.
    /// </param>
    public async Task RecordAsync(Transaction transaction, BookId book, Bill bill, TransidClaim claim, bool hasEndpoints = true)
    {
        var id = new ObjectId(Payment.Kind, book.Key, claim.Id);
        // A bill with no payments cannot have this one, which saves most payments a read.
        if (bill.PaymentCount > 0 && await transaction.ExistsAsync(id.RowKey)) return;

        var amount = claim.Remittance.Money!;
        var split = bill.Split(amount, receivedAt: id.Stamp.At);
        bill = bill.After(split);
        var entry = transaction.Post(EntryKind.Payment, id.ToString(), bill.Memo,
            new(LedgerAccount.Received, -amount), new(LedgerAccount.Available, split.ToEntity),
            new(LedgerAccount.Fees, split.Fee), new(LedgerAccount.Excess, split.Excess));
        var payment = new Payment(
            id, bill.Id, bill.Number, bill.AppId, bill.EntityId, bill.Memo, claim.Remittance, amount, split.ToEntity, split.Fee,
            split.Excess,
            split.Exception, entry.Sequence, await webhookIds.NextAsync(transaction), claim.RequestId);

        transaction.Put(bill.Id.RowKey, bill);
        transaction.Add(id.RowKey, payment);
        foreach (var list in PaymentFinder.ListsOf(book.Realm, payment)) transaction.List(list, id.Stamp, id.RowKey);
        if (hasEndpoints) transaction.Publish(book.Realm, PaymentReceived.EventName, payment);
        transaction.Send(new Webhook(
            payment.WebhookId, id.Stamp, book.Realm, bill.AppId, PaymentReceived.EventName,
            Wire.Json(PaymentReceived.Of(payment, bill, book.Realm)))
        { PaymentId = id, Transid = claim.Remittance.Transid });
    }
}
