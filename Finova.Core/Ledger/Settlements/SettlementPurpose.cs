using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>A batch as a payout. It goes to the destination that is approved at the moment of sending.</summary>
[Service]
public sealed class SettlementPurpose : IPayoutPurpose
{
    public PayoutKind Kind => PayoutKind.Settlement;
    public string IdKind => Payout.SettlementKind;
    public EntryKind OpeningEntry => EntryKind.Settlement;

    public bool GoesToEntity => true;

    public Destination? DestinationOf(Payout payout, Entity? entity) => entity!.Facts.Destination;

    public void Publish(Transaction transaction, Payout payout) =>
        PayoutEvents.Publish(transaction, "settlement", payout, SettlementView.Of);
}
