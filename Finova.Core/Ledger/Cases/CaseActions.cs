using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Books a case's money in the bill's book, once the suspense book has recorded staff's decision.</summary>
/// <param name="PaymentCount">Set if the decision holds only while the bill has this many payments.</param>
[StoredAs("book_assigned")]
public sealed record BookAssigned(ObjectId CaseId, BillAddress Bill, int? PaymentCount = null) : Job;

/// <summary>What staff do with a case. Each is closed in the commit that moves its money, so it can be resolved only once.</summary>
[Service]
public sealed class CaseActions(
    IStore store, Writer writer, BillFinder bills, PaymentFinder payments, PaymentRecorder recorder, PayoutRecorder payouts,
    Transids transids, Clock clock) : IJobHandler<BookAssigned>
{
    internal static readonly Refusal HoldsNothing = Refusal.InvalidState("This case holds no money."),
        NotMismatch = Refusal.InvalidState("Only a transid mismatch can be closed as no second payment.");

    /// <summary>Books the money as a payment to a bill, by the usual rules, and so with the usual webhook.</summary>
    public async Task<Result<ExceptionCase>> AssignAsync(Mode mode, ObjectId id, LipaNumber number, Operation operation)
    {
        if (await bills.FindAsync(mode, number) is not var (book, bill))
            return Refusal.BadField("alias", $"is not a {mode.Name()} Lipa Number");
        return await CloseAsync(mode, id, operation, (transaction, found) =>
        {
            if (found.Held is not { } held) return HoldsNothing;
            if (held.Currency != bill.Currency)
                return Refusal.BadField("alias", $"is a bill in {bill.Currency}, and this money is in {held.Currency}");
            transaction.Post(EntryKind.Assignment, id.ToString(), $"Assigned to {number}", new(LedgerAccount.Excess, -held),
                new(LedgerAccount.Received, held));
            transaction.Start(new BookAssigned(id, new BillAddress(book, bill.Id)));
            return new Resolution(operation.By.Actor, transaction.Now, $"Assigned to Lipa Number {number}.")
            {
                Became = new(book.Partition, new ObjectId(Payment.Kind, book.Key, found.Stamp).RowKey),
            };
        });
    }

    /// <summary>For a notification that was taken for a push. A later notification may have put the books right already.</summary>
    /// <param name="onStatement">How many payments of this amount to this number the aggregator's statements show.</param>
    public async Task<Result<ExceptionCase>> BookApartAsync(Mode mode, ObjectId id, int onStatement, Operation operation)
    {
        var found = id.Kind == ExceptionCase.Kind ? await store.ReadAsync<ExceptionCase>(BookId.Suspense(mode).Partition, id.RowKey) : null;
        if (!(await BillThatLacksAsync(found, onStatement)).IsOk(out var bill, out var refusal)) return refusal;
        return await CloseAsync(mode, id, operation, (transaction, _) =>
        {
            transaction.Start(new BookAssigned(id, found!.Unbooked!.Bill!, bill.PaymentCount));
            return new Resolution(operation.By.Actor, transaction.Now, "Booked as a payment of its own.");
        });
    }

    internal async Task<Result<Bill>> BillThatLacksAsync(ExceptionCase? found, int onStatement)
    {
        if (found?.Unbooked is not { Bill: { } address } claim) return Refusal.InvalidState("This case has no notification to book.");
        var bill = (await store.ReadAsync<Bill>(address.Book.Partition, address.BillId.RowKey))!;
        var query = new PaymentQuery { Alias = bill.Number, IncludeApplied = false, Limit = 100 };
        var booked = await Lists.AllAsync(query, () => payments.PageAsync(address.Book.Realm, query))
            .CountAsync(one => one is { IsManual: false, Remittance.Origin: null } && one.Amount == claim.Remittance.Money);
        return booked >= onStatement ? Refusal.InvalidState($"The bill has {booked} of this amount, so none is missing.") : bill;
    }

    public async Task RunAsync(BookAssigned job, JobRun run)
    {
        var found = (await store.ReadAsync<ExceptionCase>(run.Partition, job.CaseId.RowKey))!;
        var claim = found.Unbooked ?? new TransidClaim(found.Stamp, found.Remittance!, job.Bill, found.RequestId) { PaidAt = found.PaidAt };
        await transids.ClaimOwnAsync(claim);
        var isBooked = await writer.WriteAsync<bool>(job.Bill.Book.Partition, async transaction =>
        {
            var bill = (await transaction.ReadAsync<Bill>(job.Bill.BillId.RowKey))!;
            if ((job.PaymentCount ?? bill.PaymentCount) != bill.PaymentCount) return await transaction.ExistsAsync(claim.PaymentId!.RowKey);
            await recorder.RecordApartAsync(transaction, job.Bill.Book, bill, claim);
            return true;
        });
        await run.FinishAsync(transaction =>
        {
            const string Why = "The bill had another payment meanwhile, so nothing was booked. Count again.";
            if (!isBooked.Value) CaseQueue.Open(transaction, job.Bill.Book.Realm.Mode, found with { ReopenedBecause = Why });
        });
    }

    /// <summary>Pays the payer back from the suspense book, where there is no entity and no KYC gate. Any cents stay there.</summary>
    public Task<Result<ExceptionCase>> RefundAsync(Mode mode, ObjectId id, Operation operation) =>
        CloseAsync(mode, id, operation, (transaction, found) =>
    {
        if (found.Held?.RoundDownToPayable() is not { IsPositive: true } amount) return HoldsNothing;
        var book = BookId.Suspense(mode);
        var payout = Payout.Open(
            new ObjectId(Payout.RefundKind, book.Key, transaction.NewStamp()), PayoutKind.Refund, book.Realm, null, null,
            [new(LedgerAccount.Excess, amount)], clock.RealNow)
            .For(Refund.Of(id, found.Remittance!, "The payment fitted no bill."));
        payouts.Open(transaction, payout, payout.Refund!.Reason);
        return new Resolution(operation.By.Actor, transaction.Now, $"Refunded by {payout.Id}.")
        {
            Became = new(book.Partition, payout.Id.RowKey),
        };
    });

    /// <summary>
    /// For a transid that came again with another amount or number, when the aggregator says that only one payment was made.
    /// </summary>
    public Task<Result<ExceptionCase>> ReverseAsync(Mode mode, ObjectId id, string note, Operation operation) =>
        CloseAsync(mode, id, operation, (transaction, found) =>
        {
            if (found is not { Reason: CaseReason.TransidMismatch, Held: { } held }) return NotMismatch;
            transaction.Post(EntryKind.NoSecondPayment, id.ToString(), note, new(LedgerAccount.Excess, -held),
                new(LedgerAccount.Received, held));
            return new Resolution(operation.By.Actor, transaction.Now, $"No second payment. {note}");
        });

    public Task<Result<ExceptionCase>> DismissAsync(Mode mode, ObjectId id, string note, Operation operation) =>
        CloseAsync(mode, id, operation, (transaction, found) => found.Held is null
            ? new Resolution(operation.By.Actor, transaction.Now, note)
            : Refusal.InvalidState("This case holds money. Assign it or refund it."));

    /// <summary>For a refund that was canceled or reversed: the money is back, and needs another decision.</summary>
    internal static async Task ReopenAsync(Transaction transaction, Payout refund)
    {
        // A restore can bring back a refund without its case.
        if (await transaction.ReadAsync<ExceptionCase>(refund.Refund!.PaymentId.RowKey) is not { } found) return;
        if (found.TimesOverpaid == 0)
        {
            var why = $"Its refund {refund.Id} was {refund.Status.Name()}, so the money is back. {refund.Current.Reason}";
            CaseQueue.Open(transaction, refund.Realm.Mode, found with { ReopenedBecause = why.Trim() });
            return;
        }
        transaction.Put(found.Id.RowKey, found with { TimesOverpaid = found.TimesOverpaid - 1 });
        transaction.Post(EntryKind.PayoutReturned, refund.Id.ToString(), "Returned, against a refund that was paid twice",
            new(LedgerAccount.Excess, -refund.Amount), new(LedgerAccount.Fees, refund.Amount));
    }

    /// <summary>For a refund that turns out to have been sent: its case must not be refunded or assigned a second time.</summary>
    internal static async Task CloseAgainAsync(Transaction transaction, Payout refund, string by)
    {
        if (await transaction.ReadAsync<ExceptionCase>(refund.Refund!.PaymentId.RowKey) is { } found)
            CaseQueue.Close(transaction, refund.Realm.Mode, found, new Resolution(by, transaction.Now, $"Refunded by {refund.Id}."));
    }

    internal static async Task<Result<ExceptionCase>> ReadOpenAsync(IRows suspense, ObjectId id)
    {
        if (id.Kind != ExceptionCase.Kind || await suspense.ReadAsync<ExceptionCase>(id.RowKey) is not { } found)
            return Refusal.NotFound("case");
        if (found.Resolution is { } earlier) return Refusal.InvalidState($"{earlier.By} has already dealt with this. {earlier.Note}");
        return found.RefundsInDoubt is [var refund, ..]
            ? Refusal.InvalidState($"Its refund {refund} may have been paid after all. Decide that first, under Stuck payouts.")
            : found;
    }

    private Task<Result<ExceptionCase>> CloseAsync(
        Mode mode, ObjectId id, Operation operation, Func<Transaction, ExceptionCase, Result<Resolution>> resolve) =>
        writer.WriteOnceAsync<ExceptionCase>(BookId.Suspense(mode).Partition, operation, async transaction =>
            (await ReadOpenAsync(transaction, id)).IsOk(out var found, out var refusal)
                ? resolve(transaction, found).Map(resolution => CaseQueue.Close(transaction, mode, found, resolution))
                : refusal);
}
