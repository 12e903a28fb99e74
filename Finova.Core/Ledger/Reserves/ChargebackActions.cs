using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Goes on with a provider's reversal of money that is on more bills than one commit can reopen.</summary>
[StoredAs("reverse_rest")]
public sealed record ReverseRest(Realm Realm, ObjectId PaymentId, string Reason) : Job;

[Service]
public sealed class ChargebackActions(
    Writer writer, EntityActions entities, PaymentFinder payments, BillOwners owners, PaymentReturns returns) : IJobHandler<ReverseRest>
{
    /// <summary>Draws on its payment's excess first, then on the reserve, and then on <c>available</c>, which may go negative.</summary>
    public async Task<Result<ChargebackReply>> RecordAsync(Caller caller, NewChargeback request)
    {
        if (!(await entities.FindAsync(caller.Realm, request.EntityId)).IsOk(out var entity, out var refusal)) return refusal;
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
                    $"Only {(payment.Amount - payment.ChargedBack).Written} of this payment can still be charged back.");
            }
            if (payment is null && StillChargeable(transaction.Book(), amount.Currency) is var most && amount > most)
            {
                return Refusal.Invalid("exceeds_collections",
                    $"This entity has collected only {most.Written} through Finova that is not charged back already. Check the amount.");
            }
            if (payment is not null && await PaymentReturns.WhyNotAtOnceAsync(transaction, payment, amount) is { } tooMany) return tooMany;
            var id = new ObjectId(Chargeback.Kind, entity.Id.Key, transaction.NewStamp());
            var asked = new Chargeback(id, amount, amount, request.Reason, request.Transid, paymentId, request.Metadata ?? Metadata.Empty);
            return await PostAsync(transaction, asked, payment, request.Reopen, Correction.Of(caller, request.Reason));
        });
        return recorded.Map(made => new ChargebackReply(ChargebackView.Of(made, entity.Id, caller.Realm)));
    }

    /// <summary>
    /// For staff, when a chargeback was a mistake or the dispute was won. What it drew from the reserve becomes available.
    /// </summary>
    public Task<Result<Chargeback>> UndoAsync(Caller caller, ObjectId id, string reason) =>
        writer.WriteOnceAsync<Chargeback>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            if (id.Kind != Chargeback.Kind || await transaction.ReadAsync<Chargeback>(id.RowKey) is not { } chargeback)
                return Refusal.NotFound("chargeback");
            if (chargeback.IsReversed) return Refusal.InvalidState("This chargeback is already reversed.");
            var payment = chargeback.PaymentId is { } paid ? await transaction.ReadPaymentAsync(paid) : null;
            if (owners.Of(payment?.OwnerId)?.WhyNotCorrected is { } owned) return owned;
            var (amount, fromExcess) = (chargeback.Amount, chargeback.FromExcess);
            transaction.Post(EntryKind.ChargebackReversed, id.ToString(), reason,
                new(LedgerAccount.ChargedBack, -amount), new(LedgerAccount.Excess, fromExcess),
                new(LedgerAccount.Available, amount - fromExcess));
            if (payment is not null)
            {
                var parts = chargeback.Parts ?? [ReturnedPart.Plain(payment.Id, amount, fromExcess)];
                await returns.UndoAsync(transaction, parts, ReturnKind.Chargeback, Correction.Of(caller, reason));
                PaymentEvents.Publish(transaction, caller.Realm, PaymentEvents.ChargebackReversed,
                    await transaction.ReadPaymentAsync(payment.Id));
            }
            transaction.Put(id.RowKey, chargeback = chargeback with { IsReversed = true });
            return chargeback;
        });

    /// <summary>
    /// For a payment that its provider took back. It is always booked, and always reopens. Hearing so again changes nothing.
    /// </summary>
    internal async Task ReverseAsync(Transaction transaction, Realm realm, Payment payment, string reason)
    {
        if (payment.Amount - payment.ChargedBack is not { IsPositive: true } whole) return;
        var amount = await PaymentReturns.MostAtOnceAsync(transaction, payment, whole);
        if (amount < whole) transaction.Start(new ReverseRest(realm, payment.Id, reason));
        var id = new ObjectId(Chargeback.Kind, payment.Id.BookKey, transaction.NewStamp());
        var asked = new Chargeback(id, amount, amount, reason, payment.Remittance.Transid, payment.Id, Metadata.Empty);
        if (owners.Of(payment.OwnerId) is { } owner) payment = await owner.PrepareReversalAsync(transaction, payment);
        var isForeign = await owners.IsForeignAsync(transaction, payment);
        await PostAsync(transaction, asked, payment, reopen: true, new Correction(realm, "The provider", reason), isForeign);
        if (isForeign && amount - payment.Fee > payment.Excess)
        {
            transaction.Start(new OpenCase(realm.Mode, CaseReason.ChargeDisputed,
                $"{payment.Id} in account {realm.Account} was reversed after {payment.OwnerId} had sent its money. "
                + "Recover it from the merchant."));
        }
    }

    public Task RunAsync(ReverseRest job, JobRun run) => run.FinishAsync(async transaction =>
        await ReverseAsync(transaction, job.Realm, await transaction.ReadPaymentAsync(job.PaymentId), job.Reason));

    private static Money StillChargeable(Book book, Currency currency) => (-book.Balances.Of(LedgerAccount.Received, currency)
        - book.Balances.Of(LedgerAccount.TakenByEntity, currency) - book.Balances.Of(LedgerAccount.ChargedBack, currency)).AtLeastZero();

    /// <param name="isForeign">The entity has no balance in this currency, so the loss shows as Finova's own.</param>
    private async Task<Chargeback> PostAsync(
        Transaction transaction, Chargeback asked, Payment? payment, bool? reopen, Correction correction, bool isForeign = false)
    {
        if (payment is not null)
        {
            asked = asked with { Parts = await PaymentReturns.PlanAsync(transaction, payment, asked.Amount, reopen) };
            var lost = asked.Amount - asked.FromExcess;
            transaction.SpareFromReserve(payment, lost);
            if (payment.TransferId is not null)
                payment = payment with { Unrecovered = lost + (payment.Unrecovered ?? Money.Zero(lost.Currency)) };
            transaction.Put(payment.Id.RowKey, payment);
            await returns.TakeAsync(transaction, asked.Parts, ReturnKind.Chargeback, correction);
            PaymentEvents.Publish(transaction, correction.Realm, PaymentEvents.ChargedBack, await transaction.ReadPaymentAsync(payment.Id));
        }
        var fromExcess = asked.FromExcess;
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
