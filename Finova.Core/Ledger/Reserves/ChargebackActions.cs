using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Money that the payer's side took back, recorded as a debit of the entity.</summary>
public sealed record Chargeback(
    ObjectId Id, Money Amount, Money FromReserve, string Reason, string? Transid, ObjectId? PaymentId, Metadata Metadata)
{
    public const string Kind = "cb";
}

[Service]
public sealed class ChargebackActions(Writer writer, EntityActions entities, PaymentFinder payments, BillOwners owners)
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
            var payment = paymentId is null ? null : await transaction.ReadAsync<Payment>(paymentId.RowKey);
            if (payment is { IsManual: true })
                return Refusal.InvalidState("The entity took this payment itself, so it cannot be charged back.");
            if (payment is not null && payment.Amount.Currency != amount.Currency)
                return Refusal.BadField("transid", $"is that of a payment in {payment.Amount.Currency}");
            if (payment is not null && payment.ChargedBack + amount > payment.Amount)
            {
                return Refusal.Invalid("exceeds_payment",
                    $"Only {(payment.Amount - payment.ChargedBack).Text} of this payment can still be charged back.");
            }
            var id = new ObjectId(Chargeback.Kind, entity.Id.Key, transaction.NewStamp());
            var asked = new Chargeback(id, amount, amount, request.Reason, request.Transid, paymentId, request.Metadata ?? Metadata.Empty);
            return await PostAsync(transaction, caller.Realm, asked, payment, fromExcess: Money.Zero(amount.Currency));
        });
        return recorded.Map(made => new ChargebackReply(new ChargebackView(
            made.Id, entity.Id, made.Amount.Text, made.FromReserve.Text, (made.Amount - made.FromReserve).Text, made.Amount.Currency,
            made.Reason,
            made.Transid, made.PaymentId, made.Metadata, caller.Realm.IsLive, made.Id.Stamp.At)));
    }

    /// <summary>For a payment that its provider took back. Its own excess goes first. Hearing so again changes nothing.</summary>
    internal async Task ReverseAsync(Transaction transaction, Realm realm, Payment payment, string reason)
    {
        if (payment.Amount - payment.ChargedBack is not { IsPositive: true } amount) return;
        var id = new ObjectId(Chargeback.Kind, payment.Id.BookKey, transaction.NewStamp());
        var asked = new Chargeback(id, amount, amount, reason, payment.Remittance.Transid, payment.Id, Metadata.Empty);
        if (owners.Of(payment.OwnerId) is { } owner) payment = await owner.PrepareReversalAsync(transaction, payment);
        var isForeign = await owners.IsForeignAsync(transaction, payment);
        await PostAsync(transaction, realm, asked, payment, Money.Min(amount, payment.Excess), isForeign);
        if (isForeign && amount - payment.Fee > payment.Excess)
        {
            transaction.Start(new OpenCase(realm.Mode, CaseReason.ChargeDisputed,
                $"{payment.Id} in account {realm.Account} was reversed after {payment.OwnerId} had sent its money. "
                + "Recover it from the merchant."));
        }
    }

    /// <param name="isForeign">The entity has no balance in this currency, so the loss shows as Finova's own.</param>
    private static async Task<Chargeback> PostAsync(
        Transaction transaction, Realm realm, Chargeback asked, Payment? payment, Money fromExcess, bool isForeign = false)
    {
        if (payment is not null)
        {
            var lost = asked.Amount - fromExcess;
            transaction.SpareFromReserve(payment, lost);
            payment = payment with
            {
                ChargedBack = payment.ChargedBack + asked.Amount,
                Excess = payment.Excess - fromExcess,
                Unrecovered = payment.TransferId is null ? null : lost + (payment.Unrecovered ?? Money.Zero(lost.Currency)),
            };
            transaction.Put(payment.Id.RowKey, payment);
            PaymentEvents.Publish(transaction, realm, PaymentEvents.ChargedBack, payment);
        }
        var (reserve, rest) = (await transaction.ReadAsync<Reserve>(Reserve.RowKey) ?? Reserve.Empty, asked.Amount - fromExcess);
        var chargeback = asked with { FromReserve = isForeign ? Money.Zero(rest.Currency) : Money.Min(rest, reserve.Total(rest.Currency)) };
        if (!isForeign) transaction.Put(Reserve.RowKey, reserve.Draw(rest));
        transaction.Add(chargeback.Id.RowKey, chargeback);
        transaction.Post(EntryKind.Chargeback, chargeback.Id.ToString(), chargeback.Reason,
            new(LedgerAccount.Excess, -fromExcess), new(LedgerAccount.Reserved, -chargeback.FromReserve),
            new(isForeign ? LedgerAccount.Fees : LedgerAccount.Available, chargeback.FromReserve - rest),
            new(LedgerAccount.ChargedBack, chargeback.Amount));
        return chargeback;
    }
}
