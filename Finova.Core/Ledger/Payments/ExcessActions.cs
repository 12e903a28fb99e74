using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

[Service]
public sealed class ExcessActions(Writer writer, PaymentFinder payments, BillOwners owners)
{
    /// <summary>Makes a payment's excess a collection, less the bill's percentage fee. The bill itself does not change.</summary>
    public async Task<Result<PaymentReply>> AcceptAsync(Caller caller, ObjectId id)
    {
        if ((await payments.FindAsync(caller.Realm, id)).Refusal is { } absent) return absent;
        var accepted = await writer.WriteOnceAsync<Payment>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            var payment = (await transaction.ReadAsync<Payment>(id.RowKey))!;
            if (payment.Excess.IsZero) return Refusal.InvalidState("This payment has no excess.");
            if ((await transaction.FamilyOfAsync(payment)).Exists(one => one.RefundsInDoubt is not null)) return Payment.RefundInDoubt;
            if (await owners.IsForeignAsync(transaction, payment))
                return Refusal.InvalidState($"This excess is in {payment.Amount.Currency}, which the entity is not paid in. Refund it.");

            var fee = (await transaction.ReadAsync<Bill>(payment.BillId.RowKey))!.FeePercent.OfRoundedUp(payment.Excess);
            transaction.Post(EntryKind.ExcessAccepted, id.ToString(), payment.Memo,
                new(LedgerAccount.Excess, -payment.Excess), new(LedgerAccount.Available, payment.Excess - fee),
                new(LedgerAccount.Fees, fee));
            payment = payment with
            {
                MerchantAmount = payment.MerchantAmount + payment.Excess - fee,
                Fee = payment.Fee + fee,
                ExcessAccepted = payment.Excess + (payment.ExcessAccepted ?? Money.Zero(fee.Currency)),
                Excess = Money.Zero(fee.Currency),
                ReducedAt = transaction.Now,
            };
            transaction.Put(id.RowKey, payment);
            PaymentEvents.Publish(transaction, caller.Realm, PaymentEvents.ExcessAccepted, payment);
            return payment;
        });
        return accepted.Map(payment => new PaymentReply(payment.View(caller.Realm)));
    }
}
