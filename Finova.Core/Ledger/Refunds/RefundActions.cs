using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Pays a payer back. Finova keeps its fee.</summary>
[Service]
public sealed class RefundActions(
    Writer writer, PaymentFinder payments, EntityActions entities, PayoutRecorder payouts, PaymentReturns returns, Clock clock)
{
    public async Task<Result<RefundReply>> RefundAsync(Caller caller, NewRefund request)
    {
        if (!(await payments.FindAsync(caller.Realm, request.PaymentId)).IsOk(out var found, out var refusal)) return refusal;
        var entity = (await entities.FindAsync(caller.Realm, found.EntityId)).Value;
        var opened = await writer.WriteOnceAsync<Payout>(found.Id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            if (entity.GateFor(caller.Realm) is { } gate) return gate;
            var payment = (await transaction.ReadAsync<Payment>(found.Id.RowKey))!;
            if (!(await AmountOfAsync(transaction, payment, request.Amount)).IsOk(out var amount, out var refused)) return refused;
            if (await PaymentReturns.WhyNotAtOnceAsync(transaction, payment, amount) is { } tooMany) return tooMany;
            var parts = await PaymentReturns.PlanAsync(transaction, payment, amount, request.Reopen);
            var fromEntity = Money.Sum(parts.Select(part => part.FromEntity), amount.Currency);
            var available = transaction.Book().Balances.Of(LedgerAccount.Available, amount.Currency);
            if (fromEntity > available.AtLeastZero())
            {
                return Refusal.Invalid("insufficient_funds",
                    $"This refund needs {fromEntity.Written}, and {available.Written} is available.");
            }

            return await OpenAsync(transaction, payment, parts, Correction.Of(caller, request.Reason), request.Metadata);
        });
        return opened.Map(RefundView.ReplyOf);
    }

    /// <summary>Takes the parts from excess and from <c>available</c>.</summary>
    internal async Task<Payout> OpenAsync(
        Transaction transaction, Payment payment, List<ReturnedPart> parts, Correction correction, Metadata? metadata = null)
    {
        var (realm, id) = (correction.Realm, new ObjectId(Payout.RefundKind, payment.Id.BookKey, transaction.NewStamp()));
        var fromEntity = Money.Sum(parts.Select(part => part.FromEntity), payment.Amount.Currency);
        var fromExcess = Money.Sum(parts.Select(part => part.FromExcess), payment.Amount.Currency);
        var refund = Refund.Of(payment.Id, payment.Remittance, correction.Reason!) with
        {
            SparedFromReserve = transaction.SpareFromReserve(payment, fromEntity),
            Parts = parts,
        };
        Posting[] sources = [new(LedgerAccount.Excess, fromExcess), new(LedgerAccount.Available, fromEntity)];
        var payout = Payout.Open(id, PayoutKind.Refund, realm, payment.AppId, payment.EntityId, sources, clock.RealNow).For(refund) with
        {
            Metadata = metadata ?? Metadata.Empty,
        };
        if (payment.PaymentRequestId is not null) payment = payment with { RefundsUnderWay = payment.RefundsUnderWay.With(id) };
        transaction.Put(payment.Id.RowKey, payment);
        foreach (var holder in parts.Select(part => part.PaymentId).Union([payment.Id]))
            transaction.List(PayoutFinder.RefundsOf(realm, holder), payout.Stamp, payout.Id.RowKey);
        await returns.TakeAsync(transaction, parts, ReturnKind.Refund, correction);
        PaymentEvents.Publish(transaction, realm, PaymentEvents.Refunded, await transaction.ReadPaymentAsync(payment.Id));
        payouts.Open(transaction, payout, refund.Reason);
        return payout;
    }

    private static async Task<Result<Money>> AmountOfAsync(Transaction transaction, Payment payment, Amount? asked)
    {
        if (payment.IsManual)
            return Refusal.InvalidState("The entity took this payment itself, so Finova cannot refund it. Reverse it instead.");
        var family = await transaction.FamilyOfAsync(payment);
        if (family.Exists(one => one.RefundsInDoubt is not null)) return Payment.RefundInDoubt;
        // A chargeback may have taken more than the payment that it named still had.
        var left = Money.Min(Unreturned(payment), Unreturned(family[0]));
        var isFunding = payment.InTransfer is { IsPositive: true };
        var amount = isFunding ? payment.Excess.AtLeastZero().RoundDownToPayable()
            : (await transaction.WithAppliedAsync(payment)).Refundable();
        if (asked is not null && !asked.PayableIn(left.Currency).IsOk(out amount, out var bad))
            return Refusal.BadField("amount", bad.Message);
        if (isFunding && (amount.IsZero || amount > payment.Excess))
            return Refusal.InvalidState("This payment funds a transfer, so only its excess can be refunded. Cancel the transfer instead.");
        if (amount.IsZero) return Refusal.Invalid("exceeds_payment", "Nothing but its fee is left of this payment.");
        return amount > left ? Refusal.Invalid("exceeds_payment", $"Only {left.Written} of this payment can still be refunded.") : amount;

        static Money Unreturned(Payment one) => (one.Amount - one.Refunded - one.ChargedBack).AtLeastZero();
    }
}
