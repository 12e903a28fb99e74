using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum InvoiceStatus { Draft, Sent, Paid, FiscalPending, FiscalIssued, Voided }

/// <summary>A bill with lines, tax, a customer and a page. It has no bill until it is sent, and books no money itself.</summary>
/// <param name="ShortCode">Names its page. Whoever has it can see and pay the invoice.</param>
public sealed record Invoice(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, string PayeeName, string ShortCode, InvoiceContent Content) : IListed
{
    public const string Kind = "inv";

    public InvoiceStatus Status { get; init; }
    public DateOnly? DueOn { get; init; }
    public string? ExternalId { get; init; }
    public ObjectId? SubscriptionId { get; init; }

    /// <summary>Null until it is sent.</summary>
    public InvoiceBill? Bill { get; init; }

    public MessageChannel Channel { get; init; } = MessageChannel.None;
    public IReadOnlyList<InvoiceMessage> Messages { get; init; } = [];
    public bool IsOverdue { get; init; }
    public string? VoidReason { get; init; }
    public DateTimeOffset? PaidAt { get; init; }

    /// <summary>What the entity has had of it, by the means that TRA tells apart.</summary>
    public IReadOnlyList<Tender> Tenders { get; init; } = [];

    /// <summary>Set on payment, if its entity is registered. It is shown once TRA has it.</summary>
    public FiscalReceipt? Receipt { get; init; }

    /// <summary>Whether TRA had its receipt when the invoice was reopened, or has got it since.</summary>
    public bool WasReceiptIssued { get; init; }

    /// <summary>The sum of its credit notes, for each tax code.</summary>
    public IReadOnlyList<Credit> Credits { get; init; } = [];

    /// <summary>Only the reminders of this round are sent, so that a new due day replaces the old one's.</summary>
    public int ChaseRound { get; init; }

    /// <summary>Of its subscription. Release 0.1 stored none.</summary>
    public InvoicePeriod? Period { get; init; }

    public Money Credited => Money.Sum(Credits.Select(one => one.Amount), Sums.Total.Currency);

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);
    public InvoiceSums Sums => Content.Sums;
    public string PagePath => $"/pay/{ShortCode}";

    /// <summary>It is paid, and the news is waiting for TRA's first answer.</summary>
    public bool IsHeld => Status == InvoiceStatus.Paid && Receipt is not null;

    public FiscalReceipt? IssuedReceipt => Status == InvoiceStatus.FiscalIssued || WasReceiptIssued ? Receipt : null;

    /// <summary>Its bill repeats who owes it and by when, so that a report on open bills reads no invoice.</summary>
    public Bill WithPayer(Bill bill) => bill with { Phone = Content.Customer.Phone, DueOn = DueOn, CustomerId = Content.CustomerId };
}

/// <summary>What a draft can change, and what a subscription repeats.</summary>
public sealed record InvoiceContent(
    Contact Customer, ObjectId? CustomerId, InvoiceSums Sums, Language Language, string? Note, Metadata Metadata,
    FeeBearer? FeeBearer = null);

/// <param name="Index">Counted from zero.</param>
/// <param name="End">Its last day.</param>
public sealed record InvoicePeriod(int Index, DateOnly Start, DateOnly End);

/// <summary>Its bill as it stands. It changes in the same commit as the bill, so that showing an invoice is one read.</summary>
/// <param name="Number">The invoice's own, without gaps in its book.</param>
public sealed record InvoiceBill(ObjectId Id, string Number, LipaNumber Alias, DateTimeOffset SentAt, Money Fee, Money Paid, Money Due)
{
    public Money? Returned { get; init; }

    public FeeBearer FeeBearer { get; init; }

    public InvoiceBill Following(Bill bill) => this with
    {
        Fee = bill.Fee - bill.FeeWaived,
        Paid = bill.AmountPaid,
        Due = bill.AmountDue,
        Returned = bill.AmountReturned,
        FeeBearer = bill.FeeBearer,
    };
}

public enum MessageStatus { Pending, Sent, Failed }

/// <param name="Error">Why the last try failed. It is still <see cref="MessageStatus.Pending"/> if there will be another.</param>
/// <param name="IsScheduled">Finova chose its time, so it waits for waking hours.</param>
public sealed record InvoiceMessage(
    Stamp Id, OutgoingMessage Message, MessageStatus Status = MessageStatus.Pending, int Attempts = 0, string? Error = null,
    bool IsScheduled = false);
