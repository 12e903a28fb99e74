using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public sealed class NewApp : Request
{
    public required MerchantId AppId { get; init; }
    public required string Name { get; init; }
    public required ReceiverUrl CallbackUrl { get; init; }
    public ReceiverUrl? TestCallbackUrl { get; init; }
    [NotClearable, Description("Also send `payment.received` for an applied payment, which is no new money. The default is false.")]
    public bool? CallbackCorrections { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class AppChanges : Request
{
    [NotClearable] public string? Name { get; init; }
    [NotClearable] public ReceiverUrl? CallbackUrl { get; init; }

    [Description("Where test payments go once the app is live. Each time it is set, the reply shows a new `test_webhook_secret`.")]
    public ReceiverUrl? TestCallbackUrl { get; init; }

    [NotClearable, Description("Also send `payment.received` for an applied payment, which is no new money. The default is false.")]
    public bool? CallbackCorrections { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class SecretRotation : Request
{
    [Range(0, 168), Description("How long the old secret stays valid. The default is 24; use 0 after a leak.")]
    public int? OverlapHours { get; init; }

    internal TimeSpan Overlap => TimeSpan.FromHours(OverlapHours ?? 24);
}

/// <param name="SecretNeedsRotation">It is live, and whoever worked with it in test mode may know its signing secret.</param>
public sealed record AppView(
    MerchantId AppId, string Name, ReceiverUrl CallbackUrl, ReceiverUrl? TestCallbackUrl, bool CallbackCorrections, bool IsLive,
    bool SecretNeedsRotation, Metadata Metadata, DateTimeOffset CreatedAt);

/// <summary>A secret is shown once, in the reply to the request that made it.</summary>
public sealed record AppReply(
    AppView App,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WebhookSecret = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? TestWebhookSecret = null);
