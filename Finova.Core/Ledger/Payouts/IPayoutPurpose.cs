using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// Why money leaves a book: a settlement, a refund, a transfer's recipient. All share one state machine, and this is all that
/// they may differ in.
/// </summary>
[Seam]
public interface IPayoutPurpose
{
    PayoutKind Kind { get; }

    /// <summary>What its ids begin with.</summary>
    string IdKind { get; }

    /// <summary>The entry that sets its money aside.</summary>
    EntryKind OpeningEntry { get; }

    /// <summary>Whether a merchant can list these across their entities.</summary>
    bool HasOwnList => true;

    /// <summary>Whether a merchant may cancel one that has not been sent, even though nothing stands in its way.</summary>
    bool CanBeCanceledUnsent => false;

    /// <summary>Whether it goes to the entity's own destination, and so waits while a new one cools off.</summary>
    bool GoesToEntity => false;

    /// <param name="entity">As it is now. Null in the suspense book.</param>
    Destination? DestinationOf(Payout payout, Entity? entity);

    /// <summary>Whether it must not be sent until staff have acted. It is asked again in the commit that records a send.</summary>
    Task<bool> MustWaitForStaffAsync(Payout payout, IRows book) => Task.FromResult(false);

    /// <summary>Stores the event for its present status.</summary>
    void Publish(Transaction transaction, Payout payout);

    /// <summary>Called after each change, once the payout and its entry are stored.</summary>
    Task FollowAsync(Transaction transaction, Payout before, Payout after) => Task.CompletedTask;

    /// <summary>
    /// Called while a failed reference is reported paid, and once more when that doubt ends. Gives how much of the payout's cost
    /// could be spent a second time from <c>available</c>, having kept the rest safe itself.
    /// </summary>
    /// <param name="times">How many payments are in doubt. Zero when the doubt has ended.</param>
    Task<Money> ExposureAsync(Transaction transaction, Payout payout, int times) => Task.FromResult(payout.CostTimes(times));

    /// <summary>Staff say that a failed reference was paid. Gives how much of that comes out of excess.</summary>
    Task<Money> CountLatePaymentAsync(Transaction transaction, Payout payout) => Task.FromResult(payout.CostTimes(0));
}

[Service]
public sealed class PayoutPurposes(IEnumerable<IPayoutPurpose> purposes)
{
    public IPayoutPurpose Of(PayoutKind kind) => purposes.Single(purpose => purpose.Kind == kind);

    public bool IsPayout(ObjectId id) => purposes.Any(purpose => purpose.IdKind == id.Kind);
}
