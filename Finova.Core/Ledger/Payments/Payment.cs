using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Money that arrived for a bill.</summary>
/// <param name="Excess">What is still held apart: it falls when the excess is refunded or accepted.</param>
/// <param name="Sequence">Its entry in the book.</param>
public sealed record Payment(
    ObjectId Id, ObjectId BillId, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string Name, string Memo,
    Remittance Remittance, Money Amount, Money MerchantAmount, Money Fee, Money Excess, PaymentException? Exception, long Sequence,
    long WebhookId,
    string? RequestId) : IListed
{
    public const string Kind = "pay";

    internal static readonly Refusal RefundInDoubt =
        Refusal.InvalidState("An earlier refund of this money may have been paid after all. Finova's staff are looking into it.");

    public Money Refunded { get; init; } = Money.Zero(Amount.Currency);
    public Money ChargedBack { get; init; } = Money.Zero(Amount.Currency);
    public ObjectId? PaymentRequestId { get; init; }
    public ObjectId? InvoiceId { get; init; }
    public ObjectId? TransferId { get; init; }

    /// <summary>Its bill's owner, if that is of any other kind than the two above.</summary>
    public ObjectId? OwnedBy { get; init; }

    /// <summary>How much of it its transfer holds or has sent.</summary>
    public Money? InTransfer { get; init; }

    /// <summary>What chargebacks of a transfer's payment have cost the entity or Finova. Money that comes back repays that first.</summary>
    public Money? Unrecovered { get; init; }

    /// <summary>Its refunds that have been opened, and are not yet paid or returned. Kept only if a payment request made it.</summary>
    public IReadOnlyList<ObjectId>? RefundsUnderWay { get; init; }

    /// <summary>Refunds that had failed and were then reported paid. Until staff decide, none of it can be refunded or accepted.</summary>
    public IReadOnlyList<ObjectId>? RefundsInDoubt { get; init; }

    /// <summary>The entity took it itself, so Finova never held it and cannot give it back.</summary>
    public bool IsManual { get; init; }

    /// <summary>Its bill's, unless it is a manual payment that was given its own.</summary>
    public Metadata? Metadata { get; init; }

    /// <summary>Its bill's.</summary>
    public string? ExternalId { get; init; }

    public Stamp Stamp => Id.Stamp;
    public ObjectId? OwnerId => InvoiceId ?? TransferId ?? OwnedBy;

    /// <summary>The most that a refund gives by default: all that has not gone back, but the fee.</summary>
    public Money Refundable => (Amount - Refunded - ChargedBack - Fee).AtLeastZero().RoundDownToPayable();

    /// <param name="sources">The accounts that the refund was taken from.</param>
    public Payment AfterRefund(IReadOnlyList<Posting> sources) => this with
    {
        Refunded = sources.Aggregate(Refunded, (sum, source) => sum + source.Amount),
        Excess = Excess - sources.Of(LedgerAccount.Excess, Amount.Currency),
    };

    public PaymentView View(Realm realm) => new(
        Id, Remittance.Transid, Number, AppId, EntityId, Name, Memo,
        Amount.Text, MerchantAmount.Text, Fee.Text, Excess.Text, Refunded.Text, ChargedBack.Text, Amount.Currency,
        Exception, Remittance.Channel, Remittance.Phone, Remittance.Reference, PaymentRequestId, InvoiceId, TransferId,
        IsManual, WebhookId, ExternalId, Metadata ?? Metadata.Empty, realm.IsLive, Stamp.At);
}

public sealed record PaymentView(
    ObjectId Id, string Transid, LipaNumber Alias, MerchantId AppId, MerchantId EntityId, string Name, string Memo,
    string Amount, string MerchantAmount, string Fee, string Excess, string Refunded, string ChargedBack, Currency Currency,
    PaymentException? Exception, string? Channel, PhoneNumber? Phone, string? Reference, ObjectId? PaymentRequestId, ObjectId? InvoiceId,
    ObjectId? TransferId, bool IsManual, long WebhookId, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt);

public sealed record PaymentReply(PaymentView Payment);
