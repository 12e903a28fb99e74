using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public enum BillStatus { Unpaid, Partial, Paid, Closed }

public enum PaymentException { Partial, Overpaid, Late }

public sealed record PaymentSplit(Money ToEntity, Money Fee, Money Excess, PaymentException? Exception)
{
    public static PaymentSplit Late(Money received) =>
        new(Money.Zero(received.Currency), Money.Zero(received.Currency), received, PaymentException.Late);
}

/// <summary>Where a bill stood after its last manual payment or correction. Later payments are split on what was then left.</summary>
public sealed record SplitMark(Money AmountPaid, Money ToEntity, Money FeeWaived);

/// <summary>What corrections need to know of a bill.</summary>
/// <param name="Cash">The part of what is paid that the entity took itself.</param>
/// <param name="Returned">What has been refunded or charged back, other than excess.</param>
public sealed record BillTotals(Money FixedFee, Money Cash, Money Returned);

/// <summary>
/// An amount owed to one entity. Payments raise what is paid of it, and <see cref="BillPricing"/> makes every other change.
/// </summary>
/// <param name="PayeeName">The entity's name when the bill was made, as its QR code shows it.</param>
public sealed record Bill(
    ObjectId Id, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string PayeeName, string Name, string Memo,
    Money MerchantAmount, Money Total, Percent FeePercent, Money AmountPaid, Metadata Metadata) : IListed
{
    public const string Kind = "bill";

    /// <summary>
    /// A payer account's number has a bill of this kind, for nothing. So all that is paid to it is excess, which is its credit.
    /// </summary>
    public const string StandingKind = "stand";

    /// <summary>What the keys of the index of open bills begin with.</summary>
    public const string OpenPrefix = "open:";

    public PhoneNumber? Phone { get; init; }

    /// <summary>Unlike <see cref="ExpiresAt"/>, it closes nothing.</summary>
    public DateOnly? DueOn { get; init; }

    public ObjectId? CustomerId { get; init; }

    /// <summary>The admission number of the row that it was imported from, by which a later file finds it.</summary>
    public string? Admission { get; init; }

    /// <summary>Whether a copy of it is in the index of open bills.</summary>
    public bool IsIndexed { get; init; }

    public string? ExternalId { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
    public DateTimeOffset? ClosedAt { get; init; }
    public int PaymentCount { get; init; }
    public ObjectId? InvoiceId { get; init; }
    public ObjectId? ImportId { get; init; }

    /// <summary>The transfer that it funds. Its money is then held for that, and is never available.</summary>
    public ObjectId? TransferId { get; init; }

    /// <summary>Its owner, if that is of any other kind than the two above.</summary>
    public ObjectId? OwnedBy { get; init; }

    /// <summary>Set by corrections too. It is stored under this name.</summary>
    public SplitMark? Manual { get; init; }

    /// <summary>Its fee, if the entity bears that.</summary>
    public Money? BorneFee { get; init; }

    /// <summary>Null in a bill of release 0.1, until <see cref="BillCorrections.ReadAsync"/> has worked them out.</summary>
    public BillTotals? Totals { get; init; }

    /// <summary>More than one payment request uses this bill, so canceling the first must not close it.</summary>
    public bool IsShared { get; init; }

    /// <summary>The requests whose money TIPs may also report.</summary>
    public IReadOnlyList<ObjectId>? Pushes { get; init; }

    public Stamp Stamp => Id.Stamp;
    public ObjectId? OwnerId => InvoiceId ?? TransferId ?? OwnedBy;
    public bool IsStanding => Id.Kind == StandingKind;

    public Currency Currency => Total.Currency;
    public Money FeeWaived => Manual?.FeeWaived ?? Money.Zero(Currency);
    public FeeBearer FeeBearer => BorneFee is null ? FeeBearer.Customer : FeeBearer.Entity;

    public Money Fee => BorneFee ?? Total - MerchantAmount;

    /// <summary>All that the customer pays. A waiver goes to whoever bears the fee.</summary>
    public Money Payable => FeeBearer == FeeBearer.Customer ? Total - FeeWaived : Total;

    /// <summary>What the entity will have had, once the bill is paid.</summary>
    public Money ForEntity => Payable - (Fee - FeeWaived);

    public Money AmountDue => Payable - AmountPaid;

    public Money FeeTaken => AmountPaid - EntityShareOf(AmountPaid);

    public Money OwedToEntity => ForEntity - EntityShareOf(AmountPaid);

    /// <summary>What would pay it off at the entity's own office, where there is no fee.</summary>
    public Money OwedInCash => FeeBearer == FeeBearer.Customer ? OwedToEntity : AmountDue;

    /// <summary>Null if only its payments can tell.</summary>
    public Money? AmountReturned => Totals?.Returned ?? (PaymentCount == 0 ? Money.Zero(Currency) : null);

    public BillStatus StatusAt(DateTimeOffset now) =>
        IsStanding ? BillStatus.Unpaid
        : AmountDue.IsZero ? BillStatus.Paid
        : ClosedAt is not null || ExpiresAt <= now ? BillStatus.Closed
        : AmountPaid.IsZero ? BillStatus.Unpaid
        : BillStatus.Partial;

    public bool IsActiveAt(DateTimeOffset now) => StatusAt(now) is BillStatus.Unpaid or BillStatus.Partial;

    public int DaysOverdueAt(DateTimeOffset now) =>
        IsActiveAt(now) && DueOn is { } due ? Math.Max(0, EastAfrica.DayOf(now).DayNumber - due.DayNumber) : 0;

    public Refusal? WhyNotPayableAt(DateTimeOffset now) =>
        IsActiveAt(now) ? null : Refusal.InvalidState($"This bill is {StatusAt(now).Name()}.");

    /// <summary>Splits on the running total, so part payments add up to exactly one fee.</summary>
    public PaymentSplit Split(Money received, DateTimeOffset receivedAt)
    {
        if (IsStanding) return PaymentSplit.Late(received) with { Exception = null };
        if (StatusAt(receivedAt) == BillStatus.Closed) return PaymentSplit.Late(received);
        var applied = Money.Min(received, AmountDue);
        var toEntity = EntityShareOf(AmountPaid + applied) - EntityShareOf(AmountPaid);
        PaymentException? exception = received > AmountDue ? PaymentException.Overpaid
            : received < AmountDue ? PaymentException.Partial
            : null;
        return new(toEntity, Fee: applied - toEntity, Excess: received - applied, exception);
    }

    public Bill After(PaymentSplit split) =>
        this with { AmountPaid = AmountPaid + split.ToEntity + split.Fee, PaymentCount = PaymentCount + 1 };

    /// <summary>
    /// For cash or a cheque, which carries no fee. If it is a third of what the entity is owed, a third of the unpaid fee is waived.
    /// </summary>
    public Bill AfterManual(Money taken)
    {
        var shareOfFee = (AmountDue - OwedToEntity).Share(taken.Minor, OwedInCash.Minor);
        var dueWithoutWaiver = AmountDue - taken;
        // What is left for the customer must be payable, so the waiver gives way to rounding up. It never becomes a charge.
        var waived = FeeBearer == FeeBearer.Entity ? shareOfFee
            : (dueWithoutWaiver - (dueWithoutWaiver - shareOfFee).RoundUpToPayable()).AtLeastZero();
        return this with
        {
            AmountPaid = AmountPaid + taken,
            Manual = new SplitMark(AmountPaid + taken, ToEntity: EntityShareOf(AmountPaid) + taken, FeeWaived + waived),
            Totals = Totals is null ? null : Totals with { Cash = Totals.Cash + taken },
            PaymentCount = PaymentCount + 1,
        };
    }

    public Result<Bill> Close(DateTimeOffset now) =>
        StatusAt(now) == BillStatus.Paid
            ? Refusal.InvalidState("This Lipa Number is already paid.")
            : this with { ClosedAt = ClosedAt ?? now };

    /// <summary>How much of a running total belongs to the entity. The rest of it is fee.</summary>
    private Money EntityShareOf(Money paid)
    {
        if (IsStanding) return paid;
        if (Manual is not { } mark) return paid.Share(ForEntity.Minor, Total.Minor);
        if (paid == mark.AmountPaid) return mark.ToEntity;
        var owedAtMark = ForEntity - mark.ToEntity;
        var dueAtMark = Payable - mark.AmountPaid;
        return mark.ToEntity + (paid - mark.AmountPaid).Share(owedAtMark.Minor, dueAtMark.Minor);
    }
}
