using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>A refund as a payout. It goes back the way that its payment came.</summary>
[Service]
public sealed class RefundPurpose(BillOwners owners, IPaymentRequests requests, PaymentReturns returns) : IPayoutPurpose
{
    public PayoutKind Kind => PayoutKind.Refund;
    public string IdKind => Payout.RefundKind;
    public EntryKind OpeningEntry => EntryKind.Refund;

    public Destination? DestinationOf(Payout payout, Entity? entity) => payout.Refund!.Destination;

    public Task<bool> MustWaitForStaffAsync(Payout payout, IRows book) => Task.FromResult(!payout.Refund!.HasWayBack);

    public void Publish(Transaction transaction, Payout payout) => PayoutEvents.Publish(transaction, "refund", payout, RefundView.Of);

    public async Task FollowAsync(Transaction transaction, Payout before, Payout after)
    {
        if (after.HeldIn == before.HeldIn) return;
        var hasComeBack = after.HeldIn is null;
        if (after.Book.IsPlatform)
        {
            if (hasComeBack) await CaseActions.ReopenAsync(transaction, after);
            return;
        }
        if (hasComeBack) await UndoAsync(transaction, after);
        await requests.FollowRefundAsync(transaction, after);
    }

    /// <summary>
    /// Its money may have gone back to excess, from where it could be refunded, accepted or assigned again. A mark on its payment, or
    /// on its case, forbids that.
    /// </summary>
    public async Task<Money> ExposureAsync(Transaction transaction, Payout payout, int times)
    {
        var (key, none) = (payout.Refund!.PaymentId.RowKey, payout.CostTimes(0));
        if (payout.Book.IsPlatform)
        {
            if (await transaction.ReadAsync<ExceptionCase>(key) is { } found)
                transaction.Put(key, found with { RefundsInDoubt = Marked(found.RefundsInDoubt) });
            return none;
        }
        if (await transaction.ReadAsync<Payment>(key) is not { } payment) return payout.CostTimes(times);
        transaction.Put(key, payment with { RefundsInDoubt = Marked(payment.RefundsInDoubt) });
        var keptSafe = Money.Min(payout.Amount, payment.Excess).AtLeastZero();
        return await owners.IsForeignAsync(transaction, payment) ? none : (payout.CostTimes(times) - keptSafe).AtLeastZero();

        ObjectId[]? Marked(IReadOnlyList<ObjectId>? marks) => times > 0 ? marks.With(payout.Id) : marks.Without(payout.Id);
    }

    /// <summary>
    /// Counts money that reached the payer under a reference that had been reported failed, so that it cannot be refunded again.
    /// Gives how much of it the excess still covers.
    /// </summary>
    public async Task<Money> CountLatePaymentAsync(Transaction transaction, Payout payout)
    {
        var (amount, zero) = (payout.Amount, Money.Zero(payout.Amount.Currency));
        if (payout.Book.IsPlatform)
        {
            if (await transaction.ReadAsync<ExceptionCase>(payout.Refund!.PaymentId.RowKey) is not { } found) return zero;
            if (found.Resolution is null) await CaseActions.CloseAgainAsync(transaction, payout, "Finova's staff");
            else transaction.Put(found.Id.RowKey, found with { TimesOverpaid = found.TimesOverpaid + 1 });
            return found.Resolution is null ? amount : zero;
        }
        if (await transaction.ReadAsync<Payment>(payout.Refund!.PaymentId.RowKey) is not { } payment) return zero;
        var covered = Money.Min(amount, payment.Excess).AtLeastZero();
        payment = payment.AfterRefund([new(LedgerAccount.Excess, covered), new(LedgerAccount.Available, amount - covered)]);
        if (payment.TransferId is not null) payment = payment with { Unrecovered = amount - covered + (payment.Unrecovered ?? zero) };
        transaction.Put(payment.Id.RowKey, payment);
        PaymentEvents.Publish(transaction, payout.Realm, PaymentEvents.Refunded, payment);
        await requests.FollowRefundAsync(transaction, payout);
        return covered;
    }

    /// <summary>A refund that was canceled or reversed no longer counts against its payment.</summary>
    private async Task UndoAsync(Transaction transaction, Payout refund)
    {
        if (refund.Refund!.SparedFromReserve is { } spared) transaction.ReserveAgain(spared);
        // A restore can bring back a refund without its payment, which then never counted it.
        if (await transaction.ReadAsync<Payment>(refund.Refund.PaymentId.RowKey) is not { } payment || payment.Refunded < refund.Amount)
            return;
        var fromExcess = refund.Sources.Of(LedgerAccount.Excess, refund.Amount.Currency);
        await returns.UndoAsync(transaction, refund.Refund.Parts ?? [ReturnedPart.Plain(payment.Id, refund.Amount, fromExcess)],
            ReturnKind.Refund, new Correction(refund.Realm, "Finova", $"The refund was {refund.Status.Name()}."));
        PaymentEvents.Publish(transaction, refund.Realm, PaymentEvents.RefundReturned, await transaction.ReadPaymentAsync(payment.Id));
    }
}
