using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Pays a payer back. Finova keeps its fee, and the bill stays paid.</summary>
[Service]
public sealed class RefundActions(Writer writer, PaymentFinder payments, EntityActions entities, PayoutRecorder payouts, Clock clock)
{
    public async Task<Result<RefundReply>> RefundAsync(Caller caller, NewRefund request)
    {
        if (!(await payments.FindAsync(caller.Realm, request.PaymentId)).IsOk(out var found, out var refusal)) return refusal;
        var entity = (await entities.FindAsync(caller.Account, found.EntityId)).Value;
        var opened = await writer.WriteOnceAsync<Payout>(found.Id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            if (entity.GateFor(caller.Realm) is { } gate) return gate;
            var payment = (await transaction.ReadAsync<Payment>(found.Id.RowKey))!;
            if (!SourcesOf(payment, request.Amount, transaction.Book()).IsOk(out var sources, out var refused)) return refused;

            return Open(transaction, caller.Realm, payment, sources, request.Reason, request.Metadata);
        });
        return opened.Map(RefundView.ReplyOf);
    }

    internal Payout Open(Transaction transaction, Realm realm, Payment payment, Posting[] sources, string reason, Metadata? metadata)
    {
        var id = new ObjectId(Payout.RefundKind, payment.Id.BookKey, transaction.NewStamp());
        var refund = Refund.Of(payment.Id, payment.Remittance, reason) with
        {
            SparedFromReserve = transaction.SpareFromReserve(payment, sources.Of(LedgerAccount.Available, payment.Amount.Currency)),
        };
        var payout = Payout.Open(id, PayoutKind.Refund, realm, payment.AppId, payment.EntityId, sources, clock.RealNow).For(refund) with
        {
            Metadata = metadata ?? Metadata.Empty,
        };
        if (payment.PaymentRequestId is not null) payment = payment with { RefundsUnderWay = payment.RefundsUnderWay.With(id) };
        transaction.List(PayoutFinder.RefundsOf(realm, payment.Id), payout.Stamp, payout.Id.RowKey);
        transaction.Put(payment.Id.RowKey, payment = payment.AfterRefund(sources));
        PaymentEvents.Publish(transaction, realm, PaymentEvents.Refunded, payment);
        payouts.Open(transaction, payout, reason);
        return payout;
    }

    /// <summary>The payment's excess first, then <c>available</c>.</summary>
    private static Result<Posting[]> SourcesOf(Payment payment, Amount? asked, Book book)
    {
        if (payment.IsManual) return Refusal.InvalidState("The entity took this payment itself, so Finova cannot refund it.");
        if (payment.RefundsInDoubt is not null) return Payment.RefundInDoubt;
        var currency = payment.Amount.Currency;
        var left = (payment.Amount - payment.Refunded - payment.ChargedBack).AtLeastZero();
        var isFunding = payment.InTransfer is { IsPositive: true };
        var amount = isFunding ? payment.Excess.AtLeastZero().RoundDownToPayable() : payment.Refundable;
        if (asked is not null && !asked.PayableIn(currency).IsOk(out amount, out var bad)) return Refusal.BadField("amount", bad.Message);
        if (isFunding && (amount.IsZero || amount > payment.Excess))
            return Refusal.InvalidState("This payment funds a transfer, so only its excess can be refunded. Cancel the transfer instead.");
        if (amount.IsZero || amount > left)
        {
            return Refusal.Invalid("exceeds_payment", amount.IsZero
                ? "Nothing but its fee is left of this payment."
                : $"Only {left.Text} of this payment can still be refunded.");
        }

        var fromExcess = Money.Min(amount, payment.Excess);
        var available = book.Balances.Of(LedgerAccount.Available, currency);
        return amount - fromExcess > available.AtLeastZero()
            ? Refusal.Invalid("insufficient_funds", $"This refund needs {(amount - fromExcess).Text}, and {available.Text} is available.")
            : new Posting[] { new(LedgerAccount.Excess, fromExcess), new(LedgerAccount.Available, amount - fromExcess) };
    }
}
