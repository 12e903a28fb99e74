using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>One recipient of a transfer as a payout.</summary>
[Service]
public sealed class RecipientPurpose : IPayoutPurpose
{
    public PayoutKind Kind => PayoutKind.Transfer;
    public string IdKind => Payout.RecipientKind;
    public EntryKind OpeningEntry => EntryKind.TransferPayout;
    public bool HasOwnList => false;
    public bool CanBeCanceledUnsent => true;

    public Destination? DestinationOf(Payout payout, Entity? entity) => payout.Recipient!.Destination;

    /// <summary>One that has yet to be sent, when the payment that funded it has been taken back.</summary>
    public async Task<bool> MustWaitForStaffAsync(Payout payout, IRows book) =>
        payout is { Recipient.Funding: Funding.Collection, Current.Sends: 0 }
        && await TransferOfAsync(payout, book) is { Stopped: StopReason.FundingReversed };

    public void Publish(Transaction transaction, Payout payout) => PayoutEvents.Publish(transaction, "recipient", payout, RecipientView.Of);

    /// <summary>One that was canceled or reversed has put its cost back, at the rate that it was given.</summary>
    public async Task FollowAsync(Transaction transaction, Payout before, Payout after)
    {
        if (after.Status == before.Status) return;
        var (recipient, hasComeBack) = (after.Recipient!, before.HeldIn is not null && after.HeldIn is null);
        if (hasComeBack && recipient.Funding == Funding.Balance)
            TransferTransactions.ReturnToBalance(transaction, recipient.TransferId, after.Cost);
        if (await TransferOfAsync(after, transaction) is not { } transfer) return;
        await transaction.SaveAsync(transfer, transfer with
        {
            Counts = transfer.Counts.With(before, -1).With(after, 1),
            ToRefund = hasComeBack && recipient.Funding == Funding.Collection ? transfer.ToRefund + after.Cost : transfer.ToRefund,
        });
    }

    /// <summary>A transfer can be in a currency of which its entity has no balance to hold.</summary>
    public async Task<Money> ExposureAsync(Transaction transaction, Payout payout, int times) =>
        payout.CostTimes((await TransferOfAsync(payout, transaction))?.BookCurrency == payout.Cost.Currency ? times : 0);

    /// <summary>Null if a restore has brought back the payout without its transfer.</summary>
    private static Task<Transfer?> TransferOfAsync(Payout payout, IRows book) =>
        book.ReadAsync<Transfer>(payout.Recipient!.TransferId.RowKey);
}
