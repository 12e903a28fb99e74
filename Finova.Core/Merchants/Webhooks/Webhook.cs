using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum WebhookStatus { Pending, Delivered, Failed, Skipped }

public sealed record WebhookAttempt(
    DateTimeOffset SentAt, ReceiverUrl Url, bool Succeeded, int? StatusCode, string? Error, string ResponseBody, int DurationMs);

/// <summary>Something a merchant is told, and how telling them has gone. Its id and body never change.</summary>
public sealed record Webhook(long Id, Stamp Stamp, Realm Realm, MerchantId AppId, string Event, string Body) : IListed
{
    private const int AttemptsKept = 24;
    private static readonly int[] RetryMinutes = [1, 2, 4, 8, 16];

    /// <summary>Null if it goes to the app's callback URL.</summary>
    public string? EndpointId { get; init; }

    /// <summary>A payment request's own URL, in place of the app's. It is signed as the callback URL is.</summary>
    public ReceiverUrl? Url { get; init; }

    public ObjectId? PaymentId { get; init; }
    public string? Transid { get; init; }
    public string? TraceParent { get; init; }
    public WebhookStatus Status { get; init; }
    public IReadOnlyList<WebhookAttempt> Attempts { get; init; } = [];

    /// <summary>Each resend begins a new round, with the whole schedule before it.</summary>
    public int Round { get; init; } = 1;

    public int AttemptsInRound { get; init; }

    /// <summary>In real time. Null while a first attempt is expected at any moment, and once the round is over.</summary>
    public DateTimeOffset? NextAttemptAt { get; init; }

    /// <summary>Nearly every webhook is delivered at once, so only the others are put in a list for their status.</summary>
    public WebhookStatus? ListedStatus =>
        Status == WebhookStatus.Delivered || (Status == WebhookStatus.Pending && NextAttemptAt is null) ? null : Status;

    public static string RowKeyOf(long id) => $"webhook:{id}";

    public Webhook After(WebhookAttempt attempt, Clock clock)
    {
        var status = attempt.Succeeded ? WebhookStatus.Delivered : AttemptsInRound < RetryMinutes.Length
            ? WebhookStatus.Pending
            : WebhookStatus.Failed;
        return this with
        {
            Status = status,
            Attempts = [.. Attempts.TakeLast(AttemptsKept - 1), attempt],
            AttemptsInRound = AttemptsInRound + 1,
            NextAttemptAt = status == WebhookStatus.Pending
                ? clock.RealNow + clock.Scaled(TimeSpan.FromMinutes(RetryMinutes[AttemptsInRound]))
                : null,
        };
    }

    public Webhook Skip() => this with { Status = WebhookStatus.Skipped, NextAttemptAt = null };

    public Webhook Resend(DateTimeOffset realNow) =>
        this with { Status = WebhookStatus.Pending, Round = Round + 1, AttemptsInRound = 0, NextAttemptAt = realNow };
}

/// <summary>One round of one webhook. It is the retry orchestration's input, so it holds only ids.</summary>
public sealed record WebhookRound(Partition Partition, long WebhookId, int Round) : IRound;

public static class WebhookTransactions
{
    /// <summary>Stores a webhook in the commit of the change that it reports, and starts its delivery.</summary>
    public static void Send(this Transaction transaction, Webhook webhook)
    {
        var key = Webhook.RowKeyOf(webhook.Id);
        webhook = webhook with { TraceParent = System.Diagnostics.Activity.Current?.Id };
        transaction.Add(key, webhook);
        transaction.List(WebhookActions.All(webhook.Realm), webhook.Stamp, key);
        transaction.List(WebhookActions.ByApp(webhook.Realm, webhook.AppId), webhook.Stamp, key);
        transaction.Start(new DeliverWebhook(webhook.Id, webhook.Round), subject: (key, webhook));
    }

    internal static void Update(this Transaction transaction, Webhook before, Webhook after)
    {
        var key = Webhook.RowKeyOf(after.Id);
        transaction.Put(key, after);
        if ((before.ListedStatus, before.Round) == (after.ListedStatus, after.Round)) return;
        if (before.ListedStatus is { } was) transaction.Unlist(WebhookActions.ByStatus(after.Realm, was), after.Stamp, key, before.Round);
        if (after.ListedStatus is { } now) transaction.List(WebhookActions.ByStatus(after.Realm, now), after.Stamp, key, after.Round);
    }
}
