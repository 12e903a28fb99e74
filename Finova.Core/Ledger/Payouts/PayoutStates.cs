using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>
/// The one state machine of every payout. Each step is pure; <see cref="PayoutRecorder"/> moves the money that follows.
/// </summary>
public static class PayoutStates
{
    private const int MaxAttempts = 25;

    /// <summary>Recorded before the call is made. If the process dies now, the next step asks the rail before it sends again.</summary>
    public static Payout BeginSend(this Payout payout, string rail, Destination? destination, DateTimeOffset now)
    {
        var attempt = payout.Current with
        {
            Sends = payout.Current.Sends + 1,
            Rail = rail,
            Destination = destination,
            FirstSentAt = payout.Current.FirstSentAt ?? now,
        };
        return payout.With(
            attempt) with
        { WaitingFor = null, IsResendWanted = false, Waits = payout.WaitingFor is null ? payout.Waits : 0 };
    }

    /// <summary>A time-out or an unclear reply. It never undoes an outcome that a callback has brought meanwhile.</summary>
    public static Payout MarkUnknown(this Payout payout, string reference, string reason, bool isAcknowledged = false) =>
        payout.IsOpen && payout.Current.Reference == reference
            ? payout.With(payout.Current with
            {
                Status = PayoutStatus.Unknown,
                Reason = reason,
                IsAcknowledged = payout.Current.IsAcknowledged || isAcknowledged,
            })
            : payout;

    /// <summary>A refusal is a failure only if nobody has sent the reference again since, for that send may yet be paid.</summary>
    public static Payout Refuse(this Payout payout, PayoutAttempt sent, string reason) =>
        payout.IsOpen && (payout.Current.Reference, payout.Current.Sends) == (sent.Reference, sent.Sends)
            ? payout.With(payout.Current with { Status = PayoutStatus.Failed, Reason = reason })
            : payout;

    /// <summary>Takes in a callback or the answer to a query. They may be early, late, repeated or out of order.</summary>
    public static (Payout Payout, bool IsContradiction) AfterReport(this Payout payout, PayoutReport report)
    {
        if (payout.Attempts.FirstOrDefault(one => one.Reference == report.Reference) is not { Sends: > 0 } attempt)
            return (payout with { IsFrozen = payout.IsFrozen || report.Status == ReportedStatus.Paid }, true);
        var isOpen = attempt.Status is PayoutStatus.Pending or PayoutStatus.Submitted or PayoutStatus.Unknown;
        return (attempt.Status, report.Status) switch
        {
            (_, ReportedStatus.Pending) when isOpen => Becomes(PayoutStatus.Submitted),
            (_, ReportedStatus.Paid) when isOpen => Becomes(PayoutStatus.Paid),
            (_, ReportedStatus.Failed) when isOpen => Becomes(PayoutStatus.Failed),
            (not (PayoutStatus.Failed or PayoutStatus.Reversed), ReportedStatus.Reversed) => Becomes(PayoutStatus.Reversed),
            (PayoutStatus.Failed, ReportedStatus.Paid) when !attempt.IsConfirmedPaid => (payout with
            {
                IsFrozen = true,
                Attempts = [.. payout.Attempts.Select(one => one == attempt ? one with { IsDisputed = true } : one)],
            }, true),
            (PayoutStatus.Failed, ReportedStatus.Reversed) or (PayoutStatus.Paid or PayoutStatus.Reversed, ReportedStatus.Failed) =>
                (payout, true),
            _ => (payout, false),
        };

        (Payout, bool) Becomes(PayoutStatus status) =>
            (payout.With(
                attempt with
                {
                    Status = status,
                    IsAcknowledged = attempt.IsAcknowledged || status == PayoutStatus.Submitted,
                    ProviderReference = report.ProviderReference ?? attempt.ProviderReference,
                    Reason = report.Reason
                }), false);
    }

    /// <summary>An unknown payout keeps its reference. A failed one takes a new one, once the rail has confirmed the failure.</summary>
    public static Result<Payout> Retry(this Payout payout, string? confirmedFailed, DateTimeOffset realNow)
    {
        var again = payout with { Round = payout.Round + 1, NextStepAt = realNow, Waits = 0 };
        if (payout is { Status: PayoutStatus.Unknown, IsFrozen: false }) return again with { IsResendWanted = true };
        if (payout.WhyNotEnded(confirmedFailed, "retried") is { } refusal) return refusal;
        return payout.Attempts.Count == MaxAttempts
            ? Refusal.InvalidState($"This payout has failed {MaxAttempts} times. Cancel it.")
            : again with { Attempts = [.. payout.Attempts, new PayoutAttempt(Payout.ReferenceOf(payout.Id, payout.Attempts.Count + 1))] };
    }

    /// <summary>How many times its amount may have been paid, beyond what the book has set aside for it or counts as paid.</summary>
    public static int PaymentsInDoubt(this Payout payout)
    {
        if (!payout.IsFrozen) return 0;
        var reportedPaid = Math.Max(1, payout.Attempts.Count(attempt => attempt.IsDisputed));
        var isOwnMoneyIdle = payout.HeldIn == LedgerAccount.InTransit && !(payout.IsOpen && payout.Current.Sends > 0);
        return isOwnMoneyIdle ? reportedPaid - 1 : reportedPaid;
    }

    /// <summary>Besides a failed payout, one that was never sent can be canceled, if it waits for staff or its purpose allows.</summary>
    public static Result<Payout> Cancel(this Payout payout, string? confirmedFailed, bool canBeCanceledUnsent)
    {
        var isUnsent = payout is { Status: PayoutStatus.Pending, IsFrozen: false, Current.Sends: 0 }
            && (payout.WaitingFor == PayoutObstacle.Staff || canBeCanceledUnsent);
        return !isUnsent && payout.WhyNotEnded(confirmedFailed, "canceled") is { } refusal
            ? refusal
            : payout with { IsCanceled = true, WaitingFor = null };
    }

    private static Refusal? WhyNotEnded(this Payout payout, string? confirmedFailed, string action) =>
        payout.IsFrozen ? Refusal.InvalidState("This payout is frozen until Finova's staff have looked at it.")
        : payout.Status != PayoutStatus.Failed ? Refusal.InvalidState($"This payout is {payout.Status.Name()}, so it cannot be {action}.")
        : payout.Current.Reference != confirmedFailed
            ? Refusal.InvalidState("The provider has not confirmed that the last attempt failed. Try again later.")
        : null;

    private static Payout With(this Payout payout, PayoutAttempt current)
    {
        var changed = payout with { Attempts = [.. payout.Attempts.SkipLast(1), current] };
        return changed.IsOpen ? changed : changed with { WaitingFor = null };
    }
}
