using System.ComponentModel;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed class NewSettlement : Request
{
    public required MerchantId EntityId { get; init; }
    public Metadata? Metadata { get; init; }
}

public sealed class TotalsQuery : Request
{
    [Description("Add a first and a last row for what was brought and carried forward, so that `amount` sums to the payout.")]
    public bool? Totals { get; init; }
}

public sealed record SettlementView(
    ObjectId Id, MerchantId AppId, MerchantId EntityId, PayoutStatus Status, string? Error, string Amount, Currency Currency,
    string BroughtForward, string CarriedForward, string ReserveHeld, string ReserveReleased,
    string Reference, PayoutObstacle? WaitingFor, bool IsFrozen, IReadOnlyList<PayoutAttemptView> Attempts, Metadata Metadata,
    bool Livemode,
    DateTimeOffset CreatedAt)
{
    public static SettlementView Of(Payout payout) => new(
        payout.Id, payout.AppId!, payout.EntityId!, payout.Status, payout.Error, payout.Amount.Text, payout.Amount.Currency,
        payout.Batch!.BroughtForward.Text, payout.Batch.CarriedForward.Text, payout.Batch.ReserveHeld.Text,
        payout.Batch.ReserveReleased.Text,
        payout.Current.Reference, payout.WaitingFor, payout.IsFrozen, PayoutAttemptView.Of(payout), payout.Metadata, payout.Realm.IsLive,
        payout.Stamp.At);

    public static SettlementReply ReplyOf(Payout payout) => new(Of(payout));
}

public sealed record SettlementReply(SettlementView Settlement);
