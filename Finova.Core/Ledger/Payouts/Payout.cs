using System.Text.Json.Serialization;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Core.Ledger;

public enum PayoutKind { Settlement, Refund, Transfer, Fees }

/// <summary><see cref="Unknown"/> is no failure: the money may have gone, so it stays tied up until the rail says.</summary>
public enum PayoutStatus { Pending, Submitted, Unknown, Paid, Failed, Canceled, Reversed }

/// <summary>Why a payout that is due is not being sent.</summary>
public enum PayoutObstacle { KycApproval, Provider, Staff, CoolingOff }

/// <summary>One reference, however many times it is sent. Only a definite failure lets a payout take another.</summary>
/// <param name="Sends">Counted before each send, so anything above zero means that the rail may have it.</param>
public sealed record PayoutAttempt(string Reference, PayoutStatus Status = PayoutStatus.Pending, int Sends = 0)
{
    public string? Rail { get; init; }
    public Destination? Destination { get; init; }
    public DateTimeOffset? FirstSentAt { get; init; }
    public string? ProviderReference { get; init; }
    public string? Reason { get; init; }

    /// <summary>The rail has said that it has this reference, whatever it says later.</summary>
    public bool IsAcknowledged { get; init; }

    /// <summary>It had failed, and the rail has since said that it was paid.</summary>
    public bool IsDisputed { get; init; }

    /// <summary>Staff have booked that it was paid, so hearing so again is no news.</summary>
    public bool IsConfirmedPaid { get; init; }

    /// <summary>Staff have the provider's word that it failed, which stands in for a query that gives no outcome.</summary>
    public bool IsConfirmedFailed { get; init; }
}

/// <summary>Money that leaves a book: a settlement batch, a refund, one recipient's share of a transfer, or fees.</summary>
/// <param name="Sources">Where in the book it came from, and so where it goes back to.</param>
public sealed record Payout(
    ObjectId Id, PayoutKind Kind, Realm Realm, IReadOnlyList<Posting> Sources, IReadOnlyList<PayoutAttempt> Attempts)
    : IListed
{
    public const string SettlementKind = "stl", RefundKind = "ref", RecipientKind = "rcp", FeesKind = "fee";

    /// <summary>About two hours.</summary>
    private const int WaitsBeforeStaff = 8;

    public MerchantId? AppId { get; init; }
    public MerchantId? EntityId { get; init; }
    public Batch? Batch { get; init; }
    public Refund? Refund { get; init; }
    public Recipient? Recipient { get; init; }
    public Metadata Metadata { get; init; } = Metadata.Empty;
    public bool IsCanceled { get; init; }

    /// <summary>
    /// The rail says that it paid a reference which had failed. Nothing more is sent or returned until staff have looked.
    /// </summary>
    public bool IsFrozen { get; init; }

    /// <summary>What its book holds apart while it is frozen, beside the payout's own money.</summary>
    public Money? HeldForDispute { get; init; }

    /// <summary>Staff say that it is to be sent, though it looks like one that a restore recovered.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsNoRepeat { get; init; }

    public PayoutObstacle? WaitingFor { get; init; }

    /// <summary>Each retry begins a new round, with its own job and orchestration.</summary>
    public int Round { get; init; } = 1;

    /// <summary>Set by a retry: send again even if the rail will not answer a query.</summary>
    public bool IsResendWanted { get; init; }

    /// <summary>In real time.</summary>
    public DateTimeOffset NextStepAt { get; init; }

    /// <summary>How many steps in a row have ended without an outcome. Each doubles the wait.</summary>
    public int Waits { get; init; }

    /// <summary>How many times it has entered the staff's list of stuck payouts.</summary>
    public int TimesStuck { get; init; }

    public Stamp Stamp => Id.Stamp;
    public BookId Book => Id.BookIn(Realm);
    public Money Amount => Recipient?.Amount ?? Sources.Select(source => source.Amount).Aggregate((sum, amount) => sum + amount);

    /// <summary>What it costs its book, which differs from its amount only across currencies.</summary>
    public Money Cost => Recipient?.Price.Cost ?? Amount;

    /// <summary>The postings by which Finova turned its cost into its amount. None within one currency.</summary>
    public IEnumerable<Posting> Conversion => Recipient?.Sources.Skip(1) ?? [];

    /// <summary>Where it goes, unless that is up to its entity or the settings.</summary>
    public Destination? OwnDestination => Recipient?.Destination ?? Refund?.Destination;

    public PayoutAttempt Current => Attempts[^1];
    public PayoutStatus Status => IsCanceled ? PayoutStatus.Canceled : Current.Status;
    public bool IsOpen => Status is PayoutStatus.Pending or PayoutStatus.Submitted or PayoutStatus.Unknown;
    public bool IsStuck =>
        IsFrozen || WaitingFor is not null || Status is PayoutStatus.Unknown or PayoutStatus.Failed
        || (Status == PayoutStatus.Submitted && Waits >= WaitsBeforeStaff);

    /// <summary>Why it has not gone through, if anyone has said.</summary>
    public string? Error => Status is PayoutStatus.Paid or PayoutStatus.Submitted ? null : Current.Reason;

    /// <summary>The ledger account that holds its money, or null once that has gone back to its sources.</summary>
    public LedgerAccount? HeldIn => Status switch
    {
        PayoutStatus.Paid => LedgerAccount.PaidOut,
        PayoutStatus.Canceled or PayoutStatus.Reversed => null,
        _ => LedgerAccount.InTransit,
    };

    public static PayoutKind KindOf(ObjectId id) => id.Kind switch
    {
        RefundKind => PayoutKind.Refund,
        RecipientKind => PayoutKind.Transfer,
        FeesKind => PayoutKind.Fees,
        _ => PayoutKind.Settlement,
    };

    /// <param name="entity">Null in the suspense book.</param>
    public static Payout Open(
        ObjectId id, PayoutKind kind, Realm realm, MerchantId? app, MerchantId? entity, Posting[] sources, DateTimeOffset realNow) =>
        new(id, kind, realm, sources.Net(), [new(ReferenceOf(id, 1))]) { AppId = app, EntityId = entity, NextStepAt = realNow };

    public Money CostTimes(int times) => new(checked(Cost.Minor * times), Cost.Currency);

    public Payout For(Refund refund) =>
        this with { Refund = refund, WaitingFor = refund.HasWayBack ? null : PayoutObstacle.Staff };

    /// <summary>Short and plain, to suit any rail.</summary>
    public static string ReferenceOf(ObjectId id, int attempt) => "FNV" + Base32.Hash($"{id} {attempt}", 20).ToUpperInvariant();
}

/// <summary>One round of one payout. It is the payout orchestration's input, so it holds only ids.</summary>
public sealed record PayoutRound(BookId Book, ObjectId PayoutId, int Round) : IRound;

public sealed record PayoutAttemptView(
    string Reference, PayoutStatus Status, int Sends, Destination? Destination, string? ProviderReference, string? Reason,
    DateTimeOffset? SentAt)
{
    /// <summary>Only those that have been sent.</summary>
    public static PayoutAttemptView[] Of(Payout payout) =>
    [
        .. payout.Attempts.Where(one => one.Sends > 0)
            .Select(one => new PayoutAttemptView(
                one.Reference, one.Status, one.Sends, one.Destination, one.ProviderReference, one.Reason, one.FirstSentAt)),
    ];
}
