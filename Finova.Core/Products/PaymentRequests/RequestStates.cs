using Finova.Core.Ledger;

namespace Finova.Core.Products;

/// <summary>The steps of a request that move no money. Each is pure; <see cref="ChargeBooking"/> takes those that do.</summary>
internal static class RequestStates
{
    public const int UnansweredBeforeStaff = 40;

    /// <summary>How long past its expiry a request stays open while its provider is silent, or says that it is in progress.</summary>
    private static readonly TimeSpan Doubt = TimeSpan.FromHours(24);

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15);

    /// <summary>Takes in the reply to the call that began the charge.</summary>
    public static PaymentRequest Started(this PaymentRequest request, ChargeAnswer answer)
    {
        var isPromptOut = request.Channel == RequestChannel.MobileMoney && answer.State != ChargeState.Unclear;
        request = request with
        {
            NextAction = answer.NextAction ?? (isPromptOut ? new NextAction(NextActionType.ApproveOnPhone) : null),
            ProviderReference = request.ProviderReference ?? answer.ProviderReference
        };
        // A prompt may have reached the phone though the reply was lost. A page or an account that we never learnt of cannot be paid.
        var isStillborn = answer.State == ChargeState.Unclear && request.Channel != RequestChannel.MobileMoney;
        var reason = isStillborn ? RequestReason.ProviderUnavailable : RequestReason.ProviderRefused;
        return (isStillborn || answer.State == ChargeState.Failed) && request.IsOpen
            ? request with { Status = RequestStatus.Failed, Reason = reason, Error = answer.Detail }
            : request.AfterAnswer(answer);
    }

    /// <summary>An answer may be older than what is stored, so none reopens a request.</summary>
    public static PaymentRequest AfterAnswer(this PaymentRequest request, ChargeAnswer answer) => answer.State switch
    {
        ChargeState.Processing when request.Status == RequestStatus.Pending => request with { Status = RequestStatus.Processing },
        ChargeState.Failed when request.IsOpen =>
            request with { Status = RequestStatus.Failed, Reason = RequestReason.Declined, Error = answer.Detail },
        _ => request,
    };

    /// <summary>Counts a poll, and lets the request expire if the provider has just said that it is still unpaid.</summary>
    public static PaymentRequest Polled(this PaymentRequest request, bool isClear, DateTimeOffset now)
    {
        var (polling, isInDoubt) = (request.Polling, !isClear || request.Status == RequestStatus.Processing);
        return request.IsOpen && now >= request.ExpiresAt + (isInDoubt ? Doubt : TimeSpan.Zero)
            ? request with { Status = RequestStatus.Canceled, Reason = RequestReason.Expired }
            : request with
            {
                Polling = isClear ? polling with { Answered = polling.Answered + 1, Unanswered = 0 }
                    : polling with { Unanswered = polling.Unanswered + 1 },
            };
    }

    /// <summary>
    /// Null when there is nothing more to ask. A request that has ended is still looked at, since money can come late and can be
    /// reversed, and the callback that says so can be lost.
    /// </summary>
    public static TimeSpan? NextWait(this PaymentRequest request, TimeSpan pollEvery)
    {
        var (answered, unanswered) = (request.Polling.Answered, request.Polling.Unanswered);
        if (request.IsOpen || ((unanswered > 0 || request.Polling.Named.Count > 0) && unanswered < UnansweredBeforeStaff))
            return TimeSpan.FromTicks(Math.Min(pollEvery.Ticks << Math.Min((answered + unanswered) / 3, 10), LongestWait.Ticks));
        if (!request.IsSent || unanswered > 0 || request.Status is RequestStatus.Refunded or RequestStatus.Exception) return null;
        TimeSpan[] waits = [pollEvery, TimeSpan.FromMinutes(10), TimeSpan.FromHours(1)];
        return answered < waits.Length ? waits[answered] : null;
    }
}
