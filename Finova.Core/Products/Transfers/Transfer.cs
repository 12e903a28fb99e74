using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Products;

public enum Funding { Balance, Collection }

/// <summary><see cref="Failed"/> means that nothing is under way, and a recipient waits to be retried or canceled.</summary>
public enum TransferStatus { AwaitingFunds, Processing, Paid, PartiallyPaid, Failed, Canceled }

/// <summary>
/// Money from one sender to many recipients. It is held in <see cref="LedgerAccount.Transferring"/>, and each recipient is an
/// ordinary payout from there. A commit is small, so the recipients are stored in parts and opened a part at a time.
/// </summary>
/// <param name="Total">What the recipients cost, in the sender's currency.</param>
/// <param name="BookCurrency">Its entity's, which is the only one in which anything can be available.</param>
/// <param name="PartsStamp">Names its parts. Two requests with one external id share an id, and must not share those.</param>
public sealed record Transfer(
    ObjectId Id, Realm Realm, MerchantId AppId, MerchantId EntityId, ObjectId SenderId, Funding Funding, Money Total, Currency BookCurrency,
    int RecipientCount, Metadata Metadata, Stamp PartsStamp) : IListed
{
    public const string Kind = "trf";

    /// <summary>Opening a recipient writes four rows.</summary>
    public const int PartSize = 15;

    public string? Memo { get; init; }
    public string? ExternalId { get; init; }

    /// <summary>For a collection.</summary>
    public FundingBill? Bill { get; init; }

    public bool IsFunded { get; init; }

    /// <summary>
    /// A restore lost its payment, but not its payouts. Until that is booked again it can neither expire nor be canceled.
    /// </summary>
    public bool AwaitsLostFunds { get; init; }

    public int PartsOpened { get; init; }

    /// <summary>Its money that is in <see cref="LedgerAccount.Transferring"/> for recipients not yet opened.</summary>
    public Money Held { get; init; } = Money.Zero(Total.Currency);

    /// <summary>Its money there that is still to be refunded to the sender.</summary>
    public Money ToRefund { get; init; } = Money.Zero(Total.Currency);

    /// <summary>Set once no further recipient may be opened.</summary>
    public StopReason? Stopped { get; init; }

    public RecipientCounts Counts { get; init; } = new();

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);
    public bool HasPartsToOpen => IsFunded && Stopped is null && PartsOpened * PartSize < RecipientCount;

    public TransferStatus Status =>
        !IsFunded && Stopped is null ? TransferStatus.AwaitingFunds
        : HasPartsToOpen || Counts.Open > 0 ? TransferStatus.Processing
        : Counts.Failed > 0 ? TransferStatus.Failed
        : Counts.Paid == RecipientCount ? TransferStatus.Paid
        : Counts.Paid > 0 ? TransferStatus.PartiallyPaid
        : TransferStatus.Canceled;

    public string PartKey(int part) => FormattableString.Invariant($"recipients:{PartsStamp}:{part:D3}");
}

public enum StopReason { CanceledByMerchant, Expired, FundingReversed, NoLongerAllowed }

/// <param name="Total">With the fee.</param>
/// <param name="Payments">Those that hold some of the transfer's money.</param>
public sealed record FundingBill(
    ObjectId Id, LipaNumber Alias, Money Total, Money Due, DateTimeOffset ExpiresAt, IReadOnlyList<ObjectId> Payments);

public sealed record RecipientCounts(int Open = 0, int Paid = 0, int Failed = 0)
{
    public RecipientCounts With(Payout payout, int step) => new(
        Open + (payout.IsOpen ? step : 0), Paid + (payout.Status == PayoutStatus.Paid ? step : 0),
        Failed + (payout.Status == PayoutStatus.Failed ? step : 0));
}
