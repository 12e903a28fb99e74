namespace Finova.Core.Reserves;

/// <summary>Money that the payer's side took back, recorded as a debit of the entity.</summary>
public sealed record Chargeback(
    ObjectId Id, Money Amount, Money FromReserve, string Reason, string? Transid, ObjectId? PaymentId, Metadata Metadata)
{
    public const string Kind = "cb";
}

public sealed class Chargebacks(Writer writer, EntityRegistry entities, PaymentFinder payments)
{
    /// <summary>Draws on the reserve first, and then on <c>available</c>, which may go negative.</summary>
    public async Task<Result<ChargebackReply>> RecordAsync(Caller caller, NewChargeback request)
    {
        if (!(await entities.FindAsync(caller.Account, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
        entity = await entities.FixCurrencyAsync(caller.Account, entity);
        var problems = new Problems();
        var amount = problems.Take(nameof(request.Amount), request.Amount.MovingIn(entity.PayoutCurrency))!;
        var paymentId = request.Transid is null
            ? null
            : (await payments.WithTransidAsync(caller.Realm, request.Transid)).FirstOrDefault(p => p.EntityId == entity.Id)?.Id;
        if (request.Transid is not null && paymentId is null)
            problems.Add(nameof(request.Transid), "is not that of a payment to this entity");
        if (problems.Refusal is { } bad) return bad;

        var recorded = await writer.WriteOnceAsync<Chargeback>(
            BookId.Of(caller.Realm, entity.Id).Partition, caller.Operation, async transaction =>
        {
            if (paymentId is not null)
            {
                var payment = (await transaction.ReadAsync<Payment>(paymentId.RowKey))!;
                if (payment.ChargedBack + amount > payment.Amount)
                {
                    return Refusal.Invalid("exceeds_payment",
                        $"Only {(payment.Amount - payment.ChargedBack).Text} of this payment can still be charged back.");
                }

                transaction.Put(paymentId.RowKey, payment = payment with { ChargedBack = payment.ChargedBack + amount });
                transaction.Publish(caller.Realm, EventCatalogue.ChargedBack, payment);
            }
            var reserve = await transaction.ReadAsync<Reserve>(Reserve.RowKey) ?? Reserve.Empty;
            var chargeback = new Chargeback(
                new ObjectId(Chargeback.Kind, entity.Id.Key, transaction.NewStamp()), amount,
                Money.Min(amount, reserve.Total(amount.Currency)),
                request.Reason, request.Transid, paymentId, request.Metadata ?? Metadata.Empty);
            transaction.Put(Reserve.RowKey, reserve.Draw(amount));
            transaction.Add(chargeback.Id.RowKey, chargeback);
            transaction.Post(EntryKind.Chargeback, chargeback.Id.ToString(), request.Reason,
                new(LedgerAccount.Reserved, -chargeback.FromReserve), new(LedgerAccount.Available, chargeback.FromReserve - amount),
                new(LedgerAccount.ChargedBack, amount));
            return chargeback;
        });
        return recorded.Map(made => new ChargebackReply(new ChargebackView(
            made.Id, entity.Id, made.Amount.Text, made.FromReserve.Text, (made.Amount - made.FromReserve).Text, made.Amount.Currency,
            made.Reason,
            made.Transid, made.PaymentId, made.Metadata, caller.Realm.IsLive, made.Id.Stamp.At)));
    }
}
