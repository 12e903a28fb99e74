namespace Finova.Core.Bills;

public enum BillStatus { Unpaid, Partial, Paid, Closed }

public enum PaymentException { Partial, Overpaid, Late }

public sealed record PaymentSplit(Money ToEntity, Money Fee, Money Excess, PaymentException? Exception);

/// <summary>An amount owed to one entity. Its total and its fee are fixed when it is made.</summary>
/// <param name="PayeeName">The entity's name when the bill was made, as its QR code shows it.</param>
public sealed record Bill(
    ObjectId Id, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string PayeeName, string Name, string Memo,
    Money MerchantAmount, Money Total, Percent FeePercent, Money AmountPaid, Metadata Metadata) : IListed
{
    public const string Kind = "bill";

    public string? ExternalId { get; init; }
    public DateTimeOffset? ExpiresAt { get; init; }
    public DateTimeOffset? ClosedAt { get; init; }
    public int PaymentCount { get; init; }

    public Stamp Stamp => Id.Stamp;
    public Currency Currency => Total.Currency;
    public Money AmountDue => Total - AmountPaid;

    public BillStatus StatusAt(DateTimeOffset now) =>
        AmountDue.IsZero ? BillStatus.Paid
        : ClosedAt is not null || ExpiresAt <= now ? BillStatus.Closed
        : AmountPaid.IsZero ? BillStatus.Unpaid
        : BillStatus.Partial;

    public bool IsActiveAt(DateTimeOffset now) => StatusAt(now) is BillStatus.Unpaid or BillStatus.Partial;

    /// <summary>Splits on the running total, so part payments add up to exactly one fee.</summary>
    public PaymentSplit Split(Money received, DateTimeOffset receivedAt)
    {
        var isLate = StatusAt(receivedAt) == BillStatus.Closed;
        var applied = isLate ? Money.Zero(Currency) : Money.Min(received, AmountDue);
        var toEntity = EntityShareOf(AmountPaid + applied) - EntityShareOf(AmountPaid);
        PaymentException? exception = isLate ? PaymentException.Late
            : received > AmountDue ? PaymentException.Overpaid
            : received < AmountDue ? PaymentException.Partial
            : null;
        return new(toEntity, Fee: applied - toEntity, Excess: received - applied, exception);
    }

    public Bill After(PaymentSplit split) =>
        this with { AmountPaid = AmountPaid + split.ToEntity + split.Fee, PaymentCount = PaymentCount + 1 };

    public Result<Bill> Close(DateTimeOffset now) =>
        StatusAt(now) == BillStatus.Paid
            ? Refusal.InvalidState("This Lipa Number is already paid.")
            : this with { ClosedAt = ClosedAt ?? now };

    private Money EntityShareOf(Money paid) => paid.Share(MerchantAmount.Minor, Total.Minor);
}
