using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>What only staff can do about a stuck payout, after finding out from the bank or the wallet what really happened.</summary>
[Service]
public sealed class StaffPayoutActions(Writer writer, SharedReads reads, PayoutRecorder recorder, PayoutPurposes purposes, Clock clock)
{
    internal static readonly Refusal NotFrozen = Refusal.InvalidState("This payout is not frozen.");

    internal static Refusal? WhyNotConcluded(Payout payout) =>
        payout is { Status: PayoutStatus.Unknown or PayoutStatus.Submitted or PayoutStatus.Failed, IsFrozen: false } ? null
        : Refusal.InvalidState($"This payout is {(payout.IsFrozen ? "frozen" : payout.Status.Name())}.");

    internal static Refusal? WhyNotDirected(Payout payout, PhoneNumber wallet) =>
        wallet.WhyNotWalletFor(payout.Amount.Currency) is { } problem ? Refusal.BadField("msisdn", problem)
        : payout is { Refund.HasWayBack: false, IsOpen: true } ? null
        : Refusal.InvalidState("This payout already has a destination.");

    /// <summary>The failure stands, and the report that it was paid was wrong.</summary>
    public Task<Result<Payout>> UnfreezeAsync(Caller caller, ObjectId id) => ChangeAsync(caller, id, (_, payout) => payout.IsFrozen
        ? Resume(payout with { IsFrozen = false, Attempts = [.. payout.Attempts.Select(one => one with { IsDisputed = false })] })
        : NotFrozen);

    /// <summary>
    /// The reference that had failed was paid after all. If the payout still holds the money, it becomes paid. If that money
    /// has gone back, or gone out again, the entity has had it twice and is debited.
    /// </summary>
    public async Task<Result<Payout>> ConfirmPaidAsync(Caller caller, ObjectId id)
    {
        var entity = await reads.ReadAsync<Entity>(caller.Account.Partition, Entity.RowKeyOf(id.BookKey));
        return await ChangeAsync(caller, id, async (transaction, payout) =>
        {
            if (!payout.IsFrozen) return NotFrozen;
            if (payout.IsOpen && payout.Current.Sends > 0)
                return Refusal.InvalidState("A later attempt is still under way. Wait for its outcome.");
            // Each reference that was paid is money that left, so each takes a decision of its own.
            var disputed = payout.Attempts.FirstOrDefault(one => one.IsDisputed);
            List<PayoutAttempt> attempts =
                [.. payout.Attempts.Select(one => one == disputed ? one with { IsDisputed = false, IsConfirmedPaid = true } : one)];
            if (payout.HeldIn == LedgerAccount.InTransit)
                attempts[^1] = attempts[^1] with { Status = PayoutStatus.Paid, Reason = "Confirmed by Finova's staff." };
            else await DebitAsync(transaction, payout, entity?.PayoutCurrency);
            return payout with { Attempts = attempts, IsFrozen = attempts.Any(one => one.IsDisputed), WaitingFor = null };
        });
    }

    /// <summary>For a payout whose rail never gives an outcome, or never confirms a failure, once its helpdesk has.</summary>
    public Task<Result<Payout>> ConcludeAsync(Caller caller, ObjectId id, bool wasPaid, string note) =>
        ChangeAsync(caller, id, (_, payout) =>
    {
        if (WhyNotConcluded(payout) is { } refusal) return refusal;
        var status = wasPaid ? PayoutStatus.Paid : PayoutStatus.Failed;
        var attempt =
            payout.Current with { Status = status, Reason = $"Confirmed by Finova's staff: {note}", IsConfirmedFailed = !wasPaid };
        return payout with { Attempts = [.. payout.Attempts.SkipLast(1), attempt], WaitingFor = null };
    });

    /// <summary>For a refund whose payment came with no way back.</summary>
    public Task<Result<Payout>> DirectAsync(Caller caller, ObjectId id, PhoneNumber wallet) => ChangeAsync(caller, id, (_, payout) =>
        WhyNotDirected(payout, wallet) is { } refusal ? refusal
        : Resume(payout.For(payout.Refund! with { Destination = new Destination(SettlementMethod.MobileMoney, wallet) })));

    /// <summary>For one that only looks like a payout that a restore recovered.</summary>
    public Task<Result<Payout>> ClearAsync(Caller caller, ObjectId id) => ChangeAsync(caller, id, (_, payout) =>
        payout.IsOpen ? Resume(payout with { IsNoRepeat = true }) : Refusal.InvalidState($"This payout is {payout.Status.Name()}."));

    private async Task DebitAsync(Transaction transaction, Payout payout, Currency? entityCurrency)
    {
        var (cost, fromExcess) = (payout.Cost, await purposes.Of(payout.Kind).CountLatePaymentAsync(transaction, payout));
        // With no entity to debit, or no balance in that currency, the loss shows as Finova's own.
        var debtor = cost.Currency == entityCurrency ? LedgerAccount.Available : LedgerAccount.Fees;
        transaction.Post(EntryKind.PaidAfterFailure, payout.Id.ToString(), "Paid under a reference that had been reported failed",
        [
            new(LedgerAccount.Excess, -fromExcess), new(debtor, fromExcess - cost),
            .. payout.Conversion.Select(source => source with { Amount = -source.Amount }), new(LedgerAccount.ChargedBack, payout.Amount),
        ]);
    }

    private Payout Resume(Payout payout) =>
        payout.IsOpen ? payout with { Round = payout.Round + 1, NextStepAt = clock.RealNow, Waits = 0, WaitingFor = null } : payout;

    private Task<Result<Payout>> ChangeAsync(Caller caller, ObjectId id, Func<Transaction, Payout, Result<Payout>> change) =>
        ChangeAsync(caller, id, (transaction, payout) => Task.FromResult(change(transaction, payout)));

    private Task<Result<Payout>> ChangeAsync(Caller caller, ObjectId id, Func<Transaction, Payout, Task<Result<Payout>>> change) =>
        writer.WriteOnceAsync<Payout>(id.BookIn(caller.Realm).Partition, caller.Operation, async transaction =>
            !purposes.IsPayout(id) || await transaction.ReadAsync<Payout>(id.RowKey) is not { } payout
                ? Refusal.NotFound("payout")
            : (await change(transaction, payout)).IsOk(out var after, out var refusal)
                ? await recorder.UpdateAsync(transaction, payout, after)
            : refusal);
}
