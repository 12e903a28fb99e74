using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

public enum FindingKind { Matched, MissingHere, MissingThere, Mismatched, Failed, Unreadable, Debit, Charge, Reversal, Credit }

/// <summary>One row of a statement, as it was read.</summary>
/// <param name="Says">Null if the row has errors, or failed and does not say what was tried.</param>
public sealed record AggregatorRow(int Number, string? Transid, Remittance? Says, WrittenDate? Date, IReadOnlyList<RowError> Errors)
{
    public bool HasFailed { get; init; }

    /// <summary>Another row with its transid, because of which this one cannot be taken at its word.</summary>
    public int? Repeats { get; init; }

    /// <summary>Set for a debit, a charge or a reversal, which are no payments.</summary>
    public FindingKind? Other { get; init; }

    /// <summary>The row that gives this payment back.</summary>
    public int? ReversedBy { get; init; }

    /// <summary>A reversal of its amount that names no payment.</summary>
    public int? MayBeReversedBy { get; init; }
}

/// <summary>What became of a statement's row, or a payment of ours that has none.</summary>
public sealed record Finding(FindingKind Kind, AggregatorRow? Row, Arrival? Ours = null, string? Note = null)
{
    /// <summary>Rows that were matched to pushes which the intake could also take this row for.</summary>
    public IReadOnlyList<AggregatorRow>? Rivals { get; init; }

    public Remittance? Shown => Row is null ? Ours?.Remittance : Row.Says;
}

/// <summary>Money that reached Finova.</summary>
/// <param name="Account">Null if it went to the exception queue.</param>
public sealed record Arrival(Remittance Remittance, DateTimeOffset At, AccountId? Account, ObjectId? PaymentId)
{
    /// <summary>A push may be known by several ids, so more than one row could lead to it.</summary>
    public bool IsPush { get; init; }
}
