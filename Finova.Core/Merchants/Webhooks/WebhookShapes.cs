using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public sealed class WebhookQuery : PageQuery
{
    public MerchantId? AppId { get; init; }
    public WebhookStatus? Status { get; init; }
    [MaxLength(255)] public string? Transid { get; init; }
}

public sealed class NewRecovery : Request
{
    public required MerchantId AppId { get; init; }

    [Description("Every webhook since this time that failed, or was kept for an endpoint that is now enabled, is sent again.")]
    public required DateTimeOffset Since { get; init; }
}

/// <param name="HasMore">Whether one call could not resend them all, and another is needed.</param>
public sealed record RecoveryView(MerchantId AppId, DateTimeOffset Since, int Count, bool HasMore);

public sealed record RecoveryReply(RecoveryView Recovery);

public sealed record WebhookView(
    long WebhookId, string Event, MerchantId AppId, string? EndpointId, string? Transid, ObjectId? PaymentId, WebhookStatus Status,
    JsonElement Payload,
    IReadOnlyList<WebhookAttempt> Attempts, DateTimeOffset? NextAttemptAt, bool Livemode, DateTimeOffset CreatedAt)
{
    public static WebhookView Of(Webhook webhook) => new(
        webhook.Id, webhook.Event, webhook.AppId, webhook.EndpointId, webhook.Transid, webhook.PaymentId, webhook.Status,
        JsonElement.Parse(webhook.Body),
        webhook.Attempts, webhook.NextAttemptAt, webhook.Realm.IsLive, webhook.Stamp.At);
}

public sealed record WebhookReply(WebhookView Webhook);
