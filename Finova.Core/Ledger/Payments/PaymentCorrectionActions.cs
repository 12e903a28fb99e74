using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// Puts money on the right bill. There are two steps: taking a payment off its bill, and applying money to one. A reversal is the
/// first, applying excess is the second, and a move is both.
/// </summary>
[Service]
public sealed class PaymentCorrectionActions(
    IStore store, Writer writer, PaymentFinder payments, BillFinder bills, BillOwners owners, BillCorrections corrections,
    PaymentRecorder recorder, Transids transids, AppActions apps, Stamps stamps)
{
    public Task<Result<PaymentReply>> ApplyExcessAsync(Caller caller, ObjectId id, ExcessApplication request) =>
        ApplyAsync(caller, id, request, reason: null, (_, source, target) =>
            Task.FromResult(ExcessToApply(source, target, request.Amount)));

    public Task<Result<PaymentReply>> MoveAsync(Caller caller, ObjectId id, PaymentMove request) =>
        ApplyAsync(caller, id, request, request.Reason, async (transaction, source, target) =>
        {
            if (WhyNotMoved(source, target) is { } refusal) return refusal;
            var moved = await TakeOffBillAsync(transaction, source, $"moved to {target.Number}", Correction.Of(caller, request.Reason));
            var amount = moved.IsManual ? moved.Amount : moved.Excess;
            if (amount.IsZero) return Refusal.InvalidState("All that is left of this payment is accepted excess. Refund it instead.");
            PaymentEvents.Publish(transaction, caller.Realm, PaymentEvents.Moved, PassedOn(moved, amount));
            return amount;
        });

    /// <summary>For cash or a cheque that the entity turns out not to have.</summary>
    public async Task<Result<PaymentReply>> ReverseAsync(Caller caller, ObjectId id, string reason)
    {
        if ((await payments.FindAsync(caller.Realm, id)).Refusal is { } absent) return absent;
        var reversed = await writer.WriteOnceAsync<Payment>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
        {
            // A manual payment moves whole, so its money is with the last of its line.
            var holder = (await transaction.FamilyOfAsync(await transaction.ReadPaymentAsync(id)))[^1];
            if (!holder.IsManual) return Refusal.InvalidState("This money came through Finova. Refund it, or move it to another bill.");
            if (holder.IsReversed) return Refusal.InvalidState("This payment is already reversed.");
            holder = await TakeOffBillAsync(transaction, holder, "reversed", Correction.Of(caller, reason));
            var family = await transaction.FamilyOfAsync(holder);
            transaction.Post(EntryKind.ManualReversed, family[0].Id.ToString(), reason,
                new(LedgerAccount.Received, holder.Amount), new(LedgerAccount.TakenByEntity, -holder.Amount));
            var (book, day) = (transaction.Book(), EastAfrica.DayOf(family[0].Stamp.At));
            transaction.Head = transaction.Head with { Book = book with { Takings = book.Takings.Without(day, holder.Amount) } };
            foreach (var one in family) transaction.Put(one.Id.RowKey, one with { IsReversed = true, ReducedAt = transaction.Now });
            var payment = await transaction.ReadPaymentAsync(id);
            PaymentEvents.Publish(transaction, caller.Realm, PaymentEvents.Reversed, payment);
            return payment;
        });
        return reversed.Map(payment => new PaymentReply(payment.View(caller.Realm)));
    }

    private static Result<Money> ExcessToApply(Payment source, Bill target, Amount? asked)
    {
        if (target.IsStanding && source.BillId == target.Id) return Refusal.InvalidState("This money is already that account's credit.");
        var most = target.IsStanding ? source.Excess : Money.Min(source.Excess, target.AmountDue);
        if (source.Excess.IsZero) return Refusal.InvalidState("This payment has no excess. To put it on another bill, move it.");
        if (asked is null) return most;
        if (!asked.MovingIn(most.Currency).IsOk(out var amount, out var bad)) return Refusal.BadField("amount", bad.Message);
        return amount > most ? Refusal.BadField("amount", $"must be at most {most.Written}, which is the excess or what that bill takes")
            : amount;
    }

    private static Refusal? WhyNotMoved(Payment source, Bill target)
    {
        if (source.BillId == target.Id) return Refusal.InvalidState("This payment is already on that bill. Name the other bill.");
        if (!source.Left.IsPositive) return Refusal.InvalidState("Nothing is left of this payment to move.");
        if (source.IsManual && target.IsStanding)
            return Refusal.InvalidState("A manual payment cannot be credit. Move it to one of the bills.");
        return source.IsManual && source.Amount > target.OwedInCash.RoundUpToPayable()
            ? Refusal.InvalidState($"That bill takes only {target.OwedInCash.RoundUpToPayable().Written} in cash, and a manual payment "
                + "moves whole. Reverse it, and record each part on its own bill.")
            : null;
    }

    private static Payment PassedOn(Payment source, Money amount) =>
        source with { Applied = source.AppliedElsewhere + amount, Excess = source.IsManual ? source.Excess : source.Excess - amount };

    /// <param name="free">Gives how much to apply, having taken it off the payment's own bill if need be.</param>
    private async Task<Result<PaymentReply>> ApplyAsync(
        Caller caller, ObjectId id, IBillChoice choice, string? reason, Func<Transaction, Payment, Bill, Task<Result<Money>>> free)
    {
        var (realm, book) = (caller.Realm, id.BookIn(caller.Realm));
        if (!(await payments.FindAsync(realm, id)).IsOk(out var found, out var refusal)) return refusal;
        if (!(await bills.FindAsync(realm, choice)).IsOk(out var chosen, out refusal)) return refusal;
        if ((owners.Of(found.OwnerId)?.WhyNotCorrected ?? owners.Of(chosen.OwnerId)?.WhyNotCorrected) is { } owned) return owned;
        if (chosen.EntityId != found.EntityId)
            return Refusal.InvalidState($"That bill is {chosen.EntityId}'s. Money cannot move between entities, so refund it instead.");

        var tellsApp = await TellsAppAsync(book, found, chosen);
        var claim = await ClaimAsync(book, found, chosen, caller.Operation.Text("transid", 16));
        var applied = await writer.WriteOnceAsync<Payment>(book.Partition, caller.Operation, async transaction =>
        {
            var (source, target) = (await transaction.ReadPaymentAsync(id), await transaction.ReadBillAsync(chosen.Id));
            if (await WhyNotAppliedAsync(transaction, source, target, transaction.Now) is { } obstacle) return obstacle;
            var availableBefore = Available(transaction, target.Currency);
            if (!(await free(transaction, source, target)).IsOk(out var amount, out var refused)) return refused;

            source = await transaction.ReadPaymentAsync(id);
            var payment = await PassOnAsync(transaction, source, target, amount, claim, Correction.Of(caller, reason), tellsApp);
            var available = Available(transaction, target.Currency);
            return available < availableBefore && available.Minor < 0
                ? Refusal.Invalid("insufficient_funds", $"This move takes {(availableBefore - available).Written} out of the balance, "
                    + $"and {availableBefore.Written} is available. Try again when more has been collected.")
                : payment;
        });
        return applied.Map(payment => new PaymentReply(payment.View(realm)));
    }

    private static Money Available(Transaction transaction, Currency currency) =>
        transaction.Book().Balances.Of(LedgerAccount.Available, currency);

    /// <summary>Money that has only ever been on standing numbers is news to the app. Any other is a correction.</summary>
    internal async Task<bool> TellsAppAsync(BookId book, Payment source, Bill target) =>
        (source.IsStanding && (await new StoredRows(store, book.Partition).SourcesOfAsync(source)).TrueForAll(one => one.IsStanding))
        || (await apps.FindAsync(book.Realm.Account, target.AppId)).Value.CallbackCorrections;

    /// <summary>Gives an applied payment its id and its own transid. The same name always gives the same.</summary>
    internal Task<TransidClaim> ClaimAsync(BookId book, Payment source, Bill target, string name)
    {
        var remittance = source.Remittance with { Transid = $"APPLIED-{name.ToUpperInvariant()}", Number = target.Number.Value };
        return transids.ClaimOwnAsync(new TransidClaim(stamps.Next(), remittance, new BillAddress(book, target.Id), RequestId: null));
    }

    internal Task<Payment> PassOnAsync(
        Transaction transaction, Payment source, Bill target, Money amount, TransidClaim claim, Correction correction, bool tellsApp)
    {
        transaction.Put(source.Id.RowKey, PassedOn(source, amount) with { AppliedAs = source.AppliedAs.With(claim.PaymentId!) });
        BillHistory.Add(transaction, target.Id, $"{amount.Written} applied from a payment to {source.Number}.", correction);
        return recorder.RecordAppliedAsync(transaction, target, claim, source, amount, tellsApp);
    }

    internal static async Task<Refusal?> WhyNotAppliedAsync(IRows book, Payment source, Bill target, DateTimeOffset now)
    {
        var family = await book.FamilyOfAsync(source);
        if (family.Exists(one => one.RefundsInDoubt is not null)) return Payment.RefundInDoubt;
        if (family.Count > PaymentFamilies.MaxApplied || (await book.SourcesOfAsync(source)).Count >= PaymentFamilies.MaxMoves)
            return Refusal.InvalidState("This money has been applied or moved too many times. Refund or accept the rest.");
        return target.IsActiveAt(now) ? null
            : Refusal.InvalidState($"That bill is {target.StatusAt(now).Name()}. Choose an open bill, or first open that one again.");
    }

    /// <summary>What has not gone back comes off the bill with its fee. Unless it is manual, it is then the payment's excess.</summary>
    private async Task<Payment> TakeOffBillAsync(Transaction transaction, Payment payment, string why, Correction correction)
    {
        var bill = await corrections.ReadAsync(transaction, correction.Realm, payment.BillId);
        payment = await transaction.ReadPaymentAsync(payment.Id);
        var share = await transaction.ShareOfAsync(payment);
        var amount = Money.Min(share.Paid, payment.Held).AtLeastZero();
        var (fee, what) = (Money.Min(share.Fee, amount), $"A payment of {amount.Written} was {why}.");
        payment = payment with { Share = new BillShare(share.Paid - amount, share.Fee - fee) };
        if (payment.IsManual)
        {
            await corrections.SaveAsync(transaction, bill.WithoutCash(amount), what, correction, payment);
        }
        else if (amount.IsPositive)
        {
            await corrections.SaveAsync(transaction, bill.PaidChangedBy(-amount, -fee), what, correction, payment, feeMoved: -fee);
            transaction.Post(EntryKind.TakenOffBill, payment.Id.ToString(), $"{bill.Memo}, {bill.Name}",
                new(LedgerAccount.Available, fee - amount), new(LedgerAccount.Fees, -fee), new(LedgerAccount.Excess, amount));
            payment = payment with
            {
                MerchantAmount = payment.MerchantAmount - amount + fee,
                Fee = payment.Fee - fee,
                Excess = payment.Excess + amount,
            };
        }
        transaction.Put(payment.Id.RowKey, payment);
        return payment;
    }
}
