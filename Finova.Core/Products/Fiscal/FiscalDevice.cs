using System.Globalization;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <summary>An entity's registration with TRA: its counters, and the queue of its documents. A book has at most one.</summary>
/// <param name="CertKey">TRA's name for the device. It is printed on receipts, and is no secret.</param>
/// <param name="KeyName">The vault's name for its <see cref="FiscalKey"/>.</param>
/// <param name="Day">The day that the next Z report will close.</param>
public sealed record FiscalDevice(
    Tin Tin, string CertKey, TraRegistration Seller, string KeyName, DateTimeOffset? ValidUntil, bool IsSimulated,
    DateTimeOffset RegisteredAt,
    long NextCounter, FiscalDay Day, Money Gross)
{
    public const string RowKey = "fiscal";

    /// <summary>The sequence numbers of the last document that was queued, and of the last that is done with.</summary>
    public long Queued { get; init; }

    public long Uploaded { get; init; }

    /// <summary>TRA refuses a receipt that is dated before the last.</summary>
    public DateTimeOffset LastAt { get; init; }

    /// <summary>In real time. Until then, one instance is uploading.</summary>
    public DateTimeOffset? LeasedUntil { get; init; }

    /// <summary>Set from a failed upload until the queue is empty.</summary>
    public FiscalOutage? Outage { get; init; }

    /// <summary>When the owners were last told that the certificate is about to expire.</summary>
    public DateOnly? ExpiryWarnedOn { get; init; }

    /// <summary>Counts outages. Each has its own job and orchestration.</summary>
    public int Round { get; init; }
}

/// <summary>Its times are real.</summary>
public sealed record FiscalOutage(string Reason, DateTimeOffset NextTryAt, DateTimeOffset GiveUpAt, bool HasGivenUp = false);

/// <summary>One outage of one book. It is the retry orchestration's input, so it holds only ids.</summary>
public sealed record FiscalRound(BookId Book, int Round) : IRound;

public sealed record FiscalDay(DateOnly Date, int Receipts, IReadOnlyList<TaxGroup> Groups, IReadOnlyList<Tender> Tenders)
{
    public static FiscalDay Empty(DateOnly date) => new(date, 0, [], []);

    public FiscalDay With(Invoice invoice) => new(
        Date, Receipts + 1,
        [.. Groups.Concat(invoice.Sums.Groups).GroupBy(group => group.Code)
            .Select(same => same.Aggregate((sum, group) => group with { Net = sum.Net + group.Net, Tax = sum.Tax + group.Tax }))],
        Tender.Sum([.. Tenders, .. invoice.Tenders]));
}

/// <summary>The names are TRA's.</summary>
public enum TenderType { Cash, Cheque, Ccard, Emoney, Invoice }

public sealed record Tender(TenderType Type, Money Amount)
{
    /// <summary>TRA has no type for a bank transfer, and electronic money is the nearest.</summary>
    public static TenderType TypeOf(Payment payment) =>
        payment.IsManual && payment.Remittance.Channel == ManualMethod.Cheque.Name() ? TenderType.Cheque
        : payment.IsManual && payment.Remittance.Channel != ManualMethod.BankDeposit.Name() ? TenderType.Cash
        : payment.PaymentRequestId is not null && payment.Remittance.Channel == RequestChannel.Card.Name() ? TenderType.Ccard
        : TenderType.Emoney;

    /// <summary>Makes tenders add up to a new total. The difference goes to the payment's own type, or comes from that first.</summary>
    public static Tender[] AddingUpTo(Money total, IReadOnlyList<Tender> tenders, Payment? payment)
    {
        var type = payment is null ? TenderType.Emoney : TypeOf(payment);
        List<Tender> kept = [];
        foreach (var other in tenders.Where(one => one.Type != type))
        {
            kept.Add(other with { Amount = Money.Min(other.Amount, total) });
            total -= kept[^1].Amount;
        }
        return [.. kept.Append(new(type, total)).OrderBy(one => tenders.TakeWhile(earlier => earlier.Type != one.Type).Count())];
    }

    public static Tender[] Sum(IEnumerable<Tender> tenders) =>
        [.. tenders.GroupBy(one => one.Type).Select(same => same.Aggregate((sum, one) => one with { Amount = sum.Amount + one.Amount }))];
}

/// <summary>A receipt or a Z report in a book's queue. Its XML never changes.</summary>
/// <param name="SignedWith">The key that made <paramref name="Signature"/>. Only a renewed certificate signs it again.</param>
public sealed record FiscalDocument(
    long Sequence, FiscalKind Kind, string Xml, ObjectId? InvoiceId = null, string? Signature = null, string? SignedWith = null)
{
    /// <summary>The day that a Z report closes.</summary>
    public DateOnly? Closes { get; init; }

    /// <summary>When TRA first refused a Z report, in real time.</summary>
    public DateTimeOffset? RefusedAt { get; init; }

    public static string RowKeyOf(long sequence) => "fiscal:" + sequence.ToString("D12", CultureInfo.InvariantCulture);
}
