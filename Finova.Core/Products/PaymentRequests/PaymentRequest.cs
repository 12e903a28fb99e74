using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

public enum RequestChannel { MobileMoney, Card, BankTransfer }

public enum RequestStatus { Incomplete, Pending, Processing, Succeeded, Failed, Mispaid, Canceled, Refunded, Exception }

/// <summary>Why a request failed or was canceled, or what staff are looking into.</summary>
public enum RequestReason
{
    Declined, ProviderRefused, ProviderUnavailable, Expired, CanceledByMerchant, WrongCurrency, Reversed, BillChanged,
}

/// <summary>Asks a customer to pay a bill. It is put to its provider at most once, and the provider's status call decides it.</summary>
/// <param name="Amount">What was due when it was made.</param>
public sealed record PaymentRequest(
    ObjectId Id, Realm Realm, ObjectId BillId, LipaNumber Number, MerchantId AppId, MerchantId EntityId, string PayeeName, string Name,
    RequestChannel Channel, ChargeProvider Provider, Money Amount, DateTimeOffset ExpiresAt, Metadata Metadata) : IListed
{
    public const string Kind = "preq";

    public RequestStatus Status { get; init; }
    public RequestReason? Reason { get; init; }

    /// <summary>The provider's own words for a failure.</summary>
    public string? Error { get; init; }

    public PhoneNumber? Phone { get; init; }
    public Email? Email { get; init; }
    public string? MobileProvider { get; init; }
    public ReceiverUrl? WebhookUrl { get; init; }
    public ReceiverUrl? ReturnUrl { get; init; }
    public ObjectId? InvoiceId { get; init; }
    public string? ExternalId { get; init; }

    /// <summary>Whether its bill was made for it, and so closes with it.</summary>
    public bool OwnsBill { get; init; }

    /// <summary>Null if a real provider has it.</summary>
    public SimulatedOutcome? Simulated { get; init; }

    /// <summary>Set before the call is made, so that no crash can lead to a second charge.</summary>
    public bool IsSent { get; init; }

    public NextAction? NextAction { get; init; }
    public string? ProviderReference { get; init; }
    public ObjectId? PaymentId { get; init; }
    public Polling Polling { get; init; } = new();

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);

    /// <summary>What the provider knows it by. It also names the customer's pages, and cannot be guessed.</summary>
    public string Reference => "FNR" + Base32.Hash(Id.ToString(), 20).ToUpperInvariant();

    /// <summary>Where the customer's browser comes back from the provider.</summary>
    public string ReturnPath => $"/checkout/{Reference}/return";

    public bool IsOpen => Status is RequestStatus.Incomplete or RequestStatus.Pending or RequestStatus.Processing;

    /// <summary>
    /// Money for a canceled request is late at once, unless only its amount was out of date. A failed one may still be tried again until it
    /// expires.
    /// </summary>
    public PaymentCause AsCause() => new(Id, LateFrom: Status switch
    {
        RequestStatus.Canceled when Reason != RequestReason.BillChanged => DateTimeOffset.MinValue,
        RequestStatus.Failed => ExpiresAt,
        _ => null,
    });

    /// <summary>A Selcom push is also reported as a TIPs notification.</summary>
    public bool IsPush => Provider == ChargeProvider.Selcom;

    public string? MissingField => Channel == RequestChannel.MobileMoney ? Phone is null ? "phone" : null : Email is null ? "email" : null;
}

public enum NextActionType { SupplyDetails, ApproveOnPhone, OpenUrl, PayIntoAccount }

/// <summary>What the customer, or the merchant, does next. Only the fields of its type are set.</summary>
public sealed record NextAction(
    NextActionType Type, string? Url = null, string? BankName = null, string? BankAccountNumber = null, string? Narration = null,
    IReadOnlyList<string>? Missing = null);

/// <param name="Round">Only the job of this round may poll, so polls never multiply.</param>
/// <param name="Answered">Clear answers since its status last changed.</param>
/// <param name="Unanswered">Polls in a row that the provider has not answered.</param>
public sealed record Polling(int Round = 0, int Answered = 0, int Unanswered = 0)
{
    /// <summary>
    /// Transactions that a callback or a browser named while the provider was down, and that are still to be asked about.
    /// </summary>
    public IReadOnlyList<string> Named { get; init; } = [];

    /// <summary>Starts counting afresh.</summary>
    public Polling Anew() => this with { Answered = 0, Unanswered = 0 };
}
