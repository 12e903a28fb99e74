using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>How much of a payment counts as paid on its bill, and how much of that was fee.</summary>
public sealed record BillShare(Money Paid, Money Fee)
{
    public static BillShare WithoutFee(Money paid) => new(paid, Money.Zero(paid.Currency));
}

/// <summary>Money that arrived for a bill, or that was applied to it from another payment.</summary>
/// <param name="Excess">What is still held apart: it falls when the excess is refunded or accepted.</param>
/// <param name="Sequence">Its entry in the book.</param>
public sealed record Payment(
    ObjectId Id, ObjectId BillId, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string Name, string Memo,
    Remittance Remittance, Money Amount, Money MerchantAmount, Money Fee, Money Excess, PaymentException? Exception, long Sequence,
    long WebhookId,
    string? RequestId) : IListed
{
    public const string Kind = "pay";

    /// <summary>The webhook id of an applied payment that its app was not told of.</summary>
    public const long NoWebhook = 0;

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

    /// <summary>Null while it is as it was booked. Read it with <see cref="PaymentFamilies.ShareOfAsync"/>.</summary>
    public BillShare? Share { get; init; }

    /// <summary>Set on an applied payment, which is no new money.</summary>
    public ObjectId? SourcePaymentId { get; init; }

    /// <summary>The applied payments that were made from it.</summary>
    public IReadOnlyList<ObjectId>? AppliedAs { get; init; }

    /// <summary>How much of it those payments now have. What goes back from them counts as refunded or charged back here too.</summary>
    public Money? Applied { get; init; }

    public Money? ExcessAccepted { get; init; }

    /// <summary>When some of it last went back, was reversed, or was accepted as excess.</summary>
    public DateTimeOffset? ReducedAt { get; init; }

    public bool IsReversed { get; init; }

    /// <summary>The day that a manual payment was made, if that was given.</summary>
    public DateOnly? PaidOn { get; init; }

    public Money AppliedElsewhere => Applied ?? Money.Zero(Amount.Currency);

    /// <summary>What has neither gone back nor gone on to another bill.</summary>
    public Money Left => IsReversed ? Money.Zero(Amount.Currency) : Amount - Refunded - ChargedBack - AppliedElsewhere;

    /// <summary>What the entity and Finova still have of it.</summary>
    public Money Held => Left - Excess;

    /// <summary>What went back to the payer, other than excess.</summary>
    public Money ReturnedByEntity => IsManual ? Money.Zero(Amount.Currency) : MerchantAmount + Fee - Held;

    /// <summary>It came, or was moved, to a payer account's own number.</summary>
    public bool IsStanding => BillId.Kind == Bill.StandingKind;

    public Stamp Stamp => Id.Stamp;
    public ObjectId? OwnerId => InvoiceId ?? TransferId ?? OwnedBy;

    /// <summary>The most that a refund gives by default: all that has not gone back, but the fee.</summary>
    public Money Refundable => (Left - Fee).AtLeastZero().RoundDownToPayable();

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
        IsManual, IsReversed, PaidOn, SourcePaymentId, AppliedElsewhere.AtLeastZero().Text,
        WebhookId, ExternalId, Metadata ?? Metadata.Empty, realm.IsLive, Stamp.At);
}

public sealed record PaymentView(
    ObjectId Id, string Transid, LipaNumber Alias, MerchantId AppId, MerchantId EntityId, string Name, string Memo,
    string Amount, string MerchantAmount, string Fee, string Excess, string Refunded, string ChargedBack, Currency Currency,
    PaymentException? Exception, string? Channel, PhoneNumber? Phone, string? Reference, ObjectId? PaymentRequestId, ObjectId? InvoiceId,
    ObjectId? TransferId, bool IsManual, bool IsReversed, DateOnly? PaidOn, ObjectId? SourcePaymentId, string Applied,
    long WebhookId, string? ExternalId, Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt);

public sealed record PaymentReply(PaymentView Payment);
