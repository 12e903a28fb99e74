using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum KycStatus { Pending, Approved, Rejected }

public enum PayoutSchedule { Daily, Weekly, Monthly, Manual }

/// <summary>Who gets paid: a school, a vendor, a branch.</summary>
public sealed record Entity(AccountId Account, MerchantId Id, MerchantId AppId, Stamp Stamp, ReviewedFacts Facts) : IListed
{
    public PayoutSchedule PayoutSchedule { get; init; } = PayoutSchedule.Daily;
    public Amount PayoutMinAmount { get; init; } = new(0);
    public Currency PayoutCurrency { get; init; } = Currency.Tzs;
    public Percent? FeePercent { get; init; }
    public Amount? FeeFixed { get; init; }
    public FeeBearer FeeBearer { get; init; }

    public Percent? ReservePercent { get; init; }
    public int? ReserveDays { get; init; }
    public Metadata Metadata { get; init; } = Metadata.Empty;

    public KycStatus KycStatus { get; init; }
    public string? KycReason { get; init; }
    public bool WasEverApproved { get; init; }

    public DateTimeOffset PendingSince { get; init; }

    /// <summary>How many times it has entered the review queue.</summary>
    public int TimesQueued { get; init; }

    /// <summary>Counts changes to the facts, so that staff approve exactly those they were shown.</summary>
    public int FactsRevision { get; init; }

    /// <summary>The last destination that payouts could go to. Null before the first, or if release 0.1 stored a change to it.</summary>
    public Destination? ProvenDestination { get; init; }

    /// <summary>Who last changed the destination.</summary>
    public string? DestinationChangedBy { get; init; }

    /// <summary>Live settlements wait until then, after a changed destination has been approved.</summary>
    public DateTimeOffset? CoolsOffUntil { get; init; }

    /// <summary>Fixes the currency.</summary>
    public bool HasBills { get; init; }

    public static string RowKeyOf(string key) => $"entity:{key}";

    /// <summary>Whether its destination has been changed, and live settlements cannot go there yet.</summary>
    public bool HasUnprovenDestinationAt(DateTimeOffset now) =>
        WasEverApproved && ProvenDestination != Facts.Destination && (KycStatus != KycStatus.Approved || CoolsOffUntil > now);

    public Terms TermsUnder(Terms floors) => new Terms(
        FeePercent ?? Terms.Default.FeePercent, FeeFixed ?? Terms.Default.FeeFixed,
        ReservePercent ?? Terms.Default.ReservePercent, ReserveDays ?? Terms.Default.ReserveDays).AtLeast(floors);

    /// <summary>The fixed fee is an amount of its own currency, so a bill in another has none.</summary>
    public Terms TermsIn(Currency currency, Terms floors) =>
        currency == PayoutCurrency ? TermsUnder(floors) : TermsUnder(floors) with { FeeFixed = new Amount(0) };

    /// <summary>The KYC gate, for anything that takes in or pays out live money.</summary>
    public Refusal? GateFor(Realm realm) => realm.IsLive && KycStatus != KycStatus.Approved
        ? new Refusal(RefusalKind.Forbidden, "entity_not_approved", "entity_not_approved",
            $"KYC for {Id} is {KycStatus.Name()}. Test keys work meanwhile.")
        : null;

    /// <summary>New facts go back to review.</summary>
    public Entity With(ReviewedFacts facts) =>
        facts == Facts
            ? this
            : this with { Facts = facts, KycStatus = KycStatus.Pending, KycReason = null, FactsRevision = FactsRevision + 1 };
}

/// <summary>What staff approve: who the entity is, and where its money goes.</summary>
public sealed record ReviewedFacts(
    string Name, Destination Destination, string? LegalName = null, string? Tin = null, string? Address = null);
