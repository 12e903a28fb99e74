using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;

namespace Finova.Core.Products;

/// <param name="IsFirst">It follows a change of status, and only plans the next poll.</param>
[StoredAs("poll_request")]
public sealed record PollRequest(ObjectId RequestId, int Round, bool IsFirst = false) : Job
{
    public override JobPace Pace => IsFirst ? JobPace.Ordinary : JobPace.CallsProvider;
}

/// <summary>
/// Puts a request to its provider, and asks until its fate is known. A callback, a poll and a browser's return all lead to
/// the same status call, and any number of them at once do no harm.
/// </summary>
[Service]
public sealed class RequestDriver(
    IStore store, Writer writer, ChargeProviders providers, RequestFinder requests, ChargeBooking booking, Clock clock)
    : IJobHandler<PollRequest>
{
    private const int MaxNamed = 20;

    /// <summary>A poll may make two calls to its provider.</summary>
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(60);

    /// <summary>Does nothing unless the request is ready, and nobody has sent it.</summary>
    public async Task<PaymentRequest> SendAsync(PaymentRequest request)
    {
        if (request is not { Status: RequestStatus.Pending, IsSent: false } || providers.Of(request) is not { } provider) return request;
        await requests.NoteOwnerAsync(request);
        var isMine = false;
        request = await writer.ChangeAsync(request, (_, latest) =>
        {
            isMine = latest is { Status: RequestStatus.Pending, IsSent: false };
            return Task.FromResult(isMine ? latest with { IsSent = true } : latest);
        });
        if (!isMine) return request;
        var answer = await provider.StartAsync(request);
        return await writer.ChangeAsync(request, (_, latest) => Task.FromResult(latest.Started(answer)));
    }

    /// <summary>For a callback or a browser, which only say that now is a good time to ask.</summary>
    public async Task<PaymentRequest> CheckAsync(PaymentRequest request, string? transactionId = null)
    {
        if (!request.IsSent) return request;
        var (heard, isClear) = await AskAsync(request, transactionId);
        return isClear ? heard : await writer.ChangeAsync(heard, (transaction, latest) =>
        {
            var named = latest.Polling.Named.Union(transactionId is null ? [] : [transactionId]).Take(MaxNamed);
            return Task.FromResult(Plan(transaction, latest with { Polling = latest.Polling.Anew() with { Named = [.. named] } }));
        });
    }

    /// <summary>For the simulator's page.</summary>
    public async Task<PaymentRequest> SimulateAsync(PaymentRequest request, SimulatedOutcome outcome) =>
        await CheckAsync(await writer.ChangeAsync(request, (_, latest) =>
            Task.FromResult(latest is { Simulated: not null, PaymentId: null } ? latest with { Simulated = outcome } : latest)));

    public async Task RunAsync(PollRequest job, JobRun run)
    {
        var request = (await store.ReadAsync<PaymentRequest>(run.Partition, job.RequestId.RowKey))!;
        if (job.IsFirst || job.Round != request.Polling.Round) await FinishAsync(job, run, isClear: null);
        else if (request.Simulated is not null || await run.ClaimAsync(LongestPoll)) await PollAsync(request, job, run);
    }

    private async Task PollAsync(PaymentRequest request, PollRequest job, JobRun run)
    {
        var named = request.Polling.Named is [var first, ..] ? first : null;
        // Whoever made the request died before sending it. A prompt that comes long after it was asked for would only confuse.
        if (!request.IsSent && clock.Now < request.ExpiresAt) await SendAsync(request);
        await FinishAsync(job, run, isClear: !request.IsSent || (await AskAsync(request, named)).IsClear, named);
    }

    private async Task<(PaymentRequest Request, bool IsClear)> AskAsync(PaymentRequest request, string? transactionId)
    {
        var answer = providers.Of(request) is { } provider ? await provider.QueryAsync(request, transactionId) : null;
        if (answer?.Charge is { } charge && charge.Reference != request.Reference)
            return transactionId is null ? (request, false) : await AskAsync(request, null);
        return answer switch
        {
            { State: ChargeState.Succeeded, Charge: not null } => (await booking.BookAsync(request, answer), true),
            { State: ChargeState.Reversed, Charge: not null } => (await booking.ReverseAsync(request, answer), true),
            { State: ChargeState.Pending or ChargeState.Processing or ChargeState.Failed } => (
                request.AfterAnswer(answer) == request
                    ? request
                    : await writer.ChangeAsync(request, (_, latest) => Task.FromResult(latest.AfterAnswer(answer))),
                true),
            _ => (request, false),
        };
    }

    /// <param name="isClear">Null if no call was made.</param>
    private Task FinishAsync(PollRequest job, JobRun run, bool? isClear, string? named = null) => run.FinishAsync(async transaction =>
    {
        var before = (await transaction.ReadAsync<PaymentRequest>(job.RequestId.RowKey))!;
        var after = isClear == true
            ? before with { Polling = before.Polling with { Named = [.. before.Polling.Named.Where(id => id != named)] } }
            : before;
        await transaction.SaveAsync(before, after.Polling.Round == job.Round ? AfterPoll(transaction, after, isClear) : after);
    }, job.RequestId.RowKey);

    private PaymentRequest AfterPoll(Transaction transaction, PaymentRequest request, bool? isClear)
    {
        var polled = isClear is { } clear ? request.Polled(clear, transaction.Now) : request;
        if (polled.Status != request.Status) return polled;
        if (polled.Polling.Unanswered == RequestStates.UnansweredBeforeStaff)
        {
            transaction.Start(new OpenCase(request.Realm.Mode, CaseReason.ProviderSilent,
                $"{request.Provider} does not say what became of {request.Reference}, {request.Id} in account {request.Realm.Account}."));
        }
        return Plan(transaction, polled);
    }

    private PaymentRequest Plan(Transaction transaction, PaymentRequest request)
    {
        request = request with { Polling = request.Polling with { Round = request.Polling.Round + 1 } };
        if (request.NextWait(providers.Of(request)?.PollEvery ?? TimeSpan.FromMinutes(15)) is not { } wait) return request;
        var at = request.Status == RequestStatus.Incomplete ? request.ExpiresAt : transaction.Now + clock.Scaled(wait);
        var expiresSooner = request.IsOpen && request.ExpiresAt > transaction.Now && request.ExpiresAt < at;
        transaction.StartAt(new PollRequest(request.Id, request.Polling.Round), expiresSooner ? request.ExpiresAt : at);
        return request;
    }
}
