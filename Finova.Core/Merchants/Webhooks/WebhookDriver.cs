using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <param name="IsDeferred">Its receiver was slow or had no free slot, so it waits where it delays no other webhook.</param>
[StoredAs("deliver_webhook")]
public sealed record DeliverWebhook(long WebhookId, int Round, bool IsDeferred = false) : Job
{
    public override JobPace Pace => IsDeferred ? JobPace.LowPriority : JobPace.Brief;
}

/// <summary>
/// Carries a webhook to <c>delivered</c>, <c>failed</c> or <c>skipped</c>. Its job makes the first attempt and starts an
/// orchestration only if that fails. The job stays behind the orchestration, and makes any attempt that is overdue.
/// </summary>
[Service]
public sealed class WebhookDriver(IStore store, Writer writer, Courier courier, ReceiverSlots slots, Clock clock)
    : IJobHandler<DeliverWebhook>
{
    private static readonly TimeSpan LookAgain = TimeSpan.FromSeconds(5);

    public async Task RunAsync(DeliverWebhook job, JobRun run)
    {
        var round = new WebhookRound(run.Partition, job.WebhookId, job.Round);
        var webhook = run.Subject as Webhook ?? await ReadAsync(round);
        if (!IsDue(webhook, round))
        {
            await run.FinishAsync(transaction => RepeatWhileOpen(transaction, webhook));
        }
        else if ((!job.IsDeferred && slots.IsSlow(ReceiverOf(webhook))) || !await slots.TryTakeAsync(ReceiverOf(webhook)))
        {
            await DeferAsync(job, run, round);
            return;
        }
        else
        {
            var (attempted, attempt) = (webhook, await AttemptInSlotAsync(round, webhook, run));
            if (!attempt.WasMade) return;
            await run.FinishAsync(async transaction =>
            {
                webhook = await RecordAsync(transaction, round, attempted, attempt.Outcome);
                RepeatWhileOpen(transaction, webhook);
            }, Webhook.RowKeyOf(job.WebhookId));
        }
        if (IsOpen(webhook, round)) await run.Orchestrations.StartAsync(round);

        void RepeatWhileOpen(Transaction transaction, Webhook latest)
        {
            if (IsOpen(latest, round)) run.Repeat(transaction, WaitFor(latest) + clock.Grace);
        }
    }

    /// <summary>One step of the retry orchestration. Gives how long to wait before the next, or null when the round is over.</summary>
    public async Task<TimeSpan?> StepAsync(WebhookRound round)
    {
        var webhook = await ReadAsync(round);
        if (IsDue(webhook, round))
        {
            if (!await slots.TryTakeAsync(ReceiverOf(webhook))) return LookAgain;
            var (attempted, attempt) = (webhook, await AttemptInSlotAsync(round, webhook, run: null));
            await writer.ChangeAsync(
                round.Partition, async transaction => webhook = await RecordAsync(transaction, round, attempted, attempt.Outcome),
                Webhook.RowKeyOf(round.WebhookId));
        }
        return IsOpen(webhook, round) ? WaitFor(webhook) : null;
    }

    private static string ReceiverOf(Webhook webhook) =>
        $"{webhook.Realm} {webhook.EndpointId ?? (webhook.Url is { } url ? new Uri(url.Value).Authority : webhook.AppId.Key)}";

    private static bool IsOpen(Webhook webhook, WebhookRound round) =>
        webhook.Status == WebhookStatus.Pending && webhook.Round == round.Round;

    private bool IsDue(Webhook webhook, WebhookRound round) => IsOpen(webhook, round) && WaitFor(webhook) == TimeSpan.Zero;

    private TimeSpan WaitFor(Webhook webhook) => clock.Until(webhook.NextAttemptAt);

    private async Task<Webhook> ReadAsync(WebhookRound round) =>
        await store.ReadAsync<Webhook>(round.Partition, Webhook.RowKeyOf(round.WebhookId))
            ?? throw new InvalidOperationException($"{round} has no row.");

    private Task DeferAsync(DeliverWebhook job, JobRun run, WebhookRound round) => run.FinishAsync(transaction =>
    {
        run.Repeat(transaction, job.IsDeferred ? LookAgain : TimeSpan.Zero, job with { IsDeferred = true });
        return job.IsDeferred ? Task.CompletedTask : ListAsPendingAsync(transaction, round);
    });

    /// <summary>Gives up the receiver's slot at the end. No attempt is made if another run has the job.</summary>
    private async Task<(bool WasMade, WebhookAttempt? Outcome)> AttemptInSlotAsync(WebhookRound round, Webhook webhook, JobRun? run)
    {
        var receiver = ReceiverOf(webhook);
        try
        {
            if (run is not null && !await run.ClaimAsync(ReceiverReply.Deadline)) return (false, null);
            var attempt = courier.AttemptAsync(webhook);
            await Task.WhenAll(attempt, WatchAsync(attempt));
            return (true, await attempt);
        }
        finally
        {
            slots.Release(receiver);
        }

        async Task WatchAsync(Task attempt)
        {
            var isSlow = !await clock.EndsWithinAsync(attempt, ReceiverSlots.SlowAfter);
            slots.Note(receiver, isSlow);
            if (isSlow && webhook.NextAttemptAt is null)
                await writer.ChangeAsync(round.Partition, transaction => ListAsPendingAsync(transaction, round));
        }
    }

    /// <param name="attempt">Null if the webhook has nowhere to go.</param>
    private async Task<Webhook> RecordAsync(Transaction transaction, WebhookRound round, Webhook attempted, WebhookAttempt? attempt)
    {
        var webhook = (await transaction.ReadAsync<Webhook>(Webhook.RowKeyOf(round.WebhookId)))!;
        // If two instances made the same attempt it counts once, but a success always counts.
        var isNext = IsOpen(webhook, round) && webhook.AttemptsInRound == attempted.AttemptsInRound;
        var isFirstSuccess = attempt is { Succeeded: true } && webhook.Round == round.Round && webhook.Status != WebhookStatus.Delivered;
        if (!isNext && !isFirstSuccess) return webhook;
        var after = attempt is null ? webhook.Skip() : webhook.After(attempt, clock);
        transaction.Update(webhook, after);
        return after;
    }

    /// <summary>Puts a webhook whose first attempt is slow in coming into the list of pending ones.</summary>
    private async Task ListAsPendingAsync(Transaction transaction, WebhookRound round)
    {
        var webhook = await transaction.ReadAsync<Webhook>(Webhook.RowKeyOf(round.WebhookId));
        if (webhook is { Status: WebhookStatus.Pending, NextAttemptAt: null })
            transaction.Update(webhook, webhook with { NextAttemptAt = clock.RealNow });
    }
}
