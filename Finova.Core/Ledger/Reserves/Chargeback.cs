using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Money that the payer's side took back, recorded as a debit of the entity.</summary>
public sealed record Chargeback(
    ObjectId Id, Money Amount, Money FromReserve, string Reason, string? Transid, ObjectId? PaymentId, Metadata Metadata) : IListed
{
    public const string Kind = "cb";

    /// <summary>Null without a payment, and in a chargeback of release 0.1.</summary>
    public IReadOnlyList<ReturnedPart>? Parts { get; init; }

    public bool IsReversed { get; init; }

    public Stamp Stamp => Id.Stamp;

    public Money FromExcess => Money.Sum((Parts ?? []).Select(part => part.FromExcess), Amount.Currency);
}
