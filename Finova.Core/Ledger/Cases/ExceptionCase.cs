using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public enum CaseReason
{
    UnknownNumber, WrongCurrency, TransidMismatch, Unreadable, UnclearResult,
    UnknownPayoutReference, PayoutContradiction, PoisonMessage, StuckJob, RefundOfLostPayment,
    ProviderSilent, PushMatchedByGuess, ReversalAfterRefund, UnknownChargeReference, FiscalUpload, LostTransfer, ChargeDisputed,
}

public sealed record Resolution(string By, DateTimeOffset At, string Note)
{
    /// <summary>The payment or the refund that the case's money became.</summary>
    public RowAddress? Became { get; init; }
}

/// <summary>Something that a person must look at. Cases live in the suspense book, so a case and its money change together.</summary>
public sealed record ExceptionCase(ObjectId Id, CaseReason Reason, string Detail) : IListed
{
    public const string Kind = "case";

    /// <summary>What the suspense book holds for it, if anything.</summary>
    public Money? Held { get; init; }

    public Remittance? Remittance { get; init; }

    /// <summary>Set if a statement shows that the money moved before it was reported.</summary>
    public DateTimeOffset? PaidAt { get; init; }

    /// <summary>A notification that was taken for a push, and so added no money. Staff may find that it should have.</summary>
    public TransidClaim? Unbooked { get; init; }

    /// <summary>The body of the call that caused it.</summary>
    public byte[]? Body { get; init; }

    public string? RequestId { get; init; }

    /// <summary>Null while it is open.</summary>
    public Resolution? Resolution { get; init; }

    public int TimesOpened { get; init; }

    public string? ReopenedBecause { get; init; }

    /// <summary>Refunds that reached its payer after it had been resolved again, at Finova's cost.</summary>
    public int TimesOverpaid { get; init; }

    /// <summary>Refunds that had failed and were then reported paid. Until staff decide those, it cannot be resolved again.</summary>
    public IReadOnlyList<ObjectId>? RefundsInDoubt { get; init; }

    public Stamp Stamp => Id.Stamp;
}
