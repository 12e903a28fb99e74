using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>Which of the aggregator's calls it was. Only a notification moves money; a validation comes just before one.</summary>
public enum NotificationStep { Notification, Validation }

/// <summary>A call from the aggregator, exactly as it came.</summary>
/// <param name="Sender">Set if an account sent it as a test payment. Such an account has its own <c>transid</c>s.</param>
public sealed record Notification(
    Stamp Id, Mode Mode, NotificationStep Step, byte[] Body, string RequestId, AccountId? Sender = null, string? TraceParent = null)
{
    public const int MaxBytes = 32 * 1024;

    /// <summary>Set only if staff booked it from a statement: when that says the money moved.</summary>
    public DateTimeOffset? PaidAt { get; init; }
}

/// <summary>Notifications that arrived together, and so share one row and one queue message.</summary>
public sealed record InboxBatch(Stamp Id, IReadOnlyList<Notification> Notifications);

/// <summary>The message on the notifications queue.</summary>
public sealed record InboxMessage(Stamp BatchId, int Format = Write.CurrentFormat);
