using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The payment request that asked for some money.</summary>
/// <param name="LateFrom">Money that is paid at or after this is late, whatever the state of its bill.</param>
public sealed record PaymentCause(ObjectId RequestId, DateTimeOffset? LateFrom);

/// <summary>What a TIPs notification has to do with the pushes that were sent for its bill.</summary>
/// <param name="BookedAs">Set if its money is in the book already.</param>
/// <param name="Cause">The push that it pays, if that is known.</param>
/// <param name="FollowAsync">To be called with its payment, once that is stored.</param>
public sealed record PushMatch(ObjectId? BookedAs = null, PaymentCause? Cause = null, Func<Payment, Task>? FollowAsync = null);

/// <summary>What the ledger must tell payment requests, and ask them, inside the transaction that moves the money.</summary>
[Seam]
public interface IPaymentRequests
{
    /// <summary>A push is reported twice: to a status call, and by TIPs. It must be booked once.</summary>
    Task<PushMatch> MatchAsync(Transaction transaction, Bill bill, TransidClaim notified);

    /// <summary>Staff say that a notification was no push's money. That push then waits for its own notification again.</summary>
    Task UnmatchAsync(Transaction transaction, Bill bill, TransidClaim notified);

    /// <summary>A correction has changed what is due, so any open request asks for the wrong amount.</summary>
    void FollowAmountDue(Transaction transaction, Realm realm, Bill bill);

    /// <summary>For a refund that has been paid, or has come back.</summary>
    Task FollowRefundAsync(Transaction transaction, Payout refund);
}
