using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <param name="PaymentId">In the suspense book, the exception case.</param>
/// <param name="Destination">The wallet that the payment came from.</param>
/// <param name="Origin">The provider's charge that it came by. With neither, staff must find a way back.</param>
public sealed record Refund(ObjectId PaymentId, string Reason, Destination? Destination, ChargeOrigin? Origin = null)
{
    /// <summary>How much less the next batch holds a reserve on, because of this refund. See <see cref="ReserveBase"/>.</summary>
    public Money? SparedFromReserve { get; init; }

    /// <summary>Null in a refund of release 0.1 and in the suspense book. Those take from one payment only.</summary>
    public IReadOnlyList<ReturnedPart>? Parts { get; init; }

    public bool HasWayBack => Destination is not null || Origin is not null;

    public static Refund Of(ObjectId paymentId, Remittance paid, string reason) => paid switch
    {
        { Origin: { } origin } => new(paymentId, reason, null, origin),
        { Phone: { } wallet, Money: { } money } when wallet.WhyNotWalletFor(money.Currency) is null =>
            new(paymentId, reason, new Destination(SettlementMethod.MobileMoney, wallet, paid.Channel)),
        _ => new(paymentId, reason, null),
    };
}

public sealed class NewRefund : Request
{
    public required ObjectId PaymentId { get; init; }

    [Description("By default, all that is left of the payment but its fee.")]
    public Amount? Amount { get; init; }

    [MaxLength(500)] public required string Reason { get; init; }
    [Description("Whether what was not excess is owed again. The default is true on a `partial` bill, and otherwise false.")]
    public bool? Reopen { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed record RefundView(
    ObjectId Id, ObjectId PaymentId, MerchantId AppId, MerchantId EntityId, PayoutStatus Status, string? Error, string Amount,
    string FromExcess,
    Currency Currency, string Reason,
    string Reference, PayoutObstacle? WaitingFor, bool IsFrozen, IReadOnlyList<PayoutAttemptView> Attempts, Metadata Metadata,
    bool Livemode,
    DateTimeOffset CreatedAt)
{
    public static RefundView Of(Payout payout) => new(
        payout.Id, payout.Refund!.PaymentId, payout.AppId!, payout.EntityId!, payout.Status, payout.Error, payout.Amount.Text,
        payout.Sources.Of(LedgerAccount.Excess, payout.Amount.Currency).Text, payout.Amount.Currency, payout.Refund.Reason,
        payout.Current.Reference, payout.WaitingFor, payout.IsFrozen, PayoutAttemptView.Of(payout), payout.Metadata, payout.Realm.IsLive,
        payout.Stamp.At);

    public static RefundReply ReplyOf(Payout payout) => new(Of(payout));
}

public sealed record RefundReply(RefundView Refund);
