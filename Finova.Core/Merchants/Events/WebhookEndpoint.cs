using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum EndpointStatus { Enabled, Disabled }

/// <summary>A URL that has subscribed to some of an app's events, in one mode, with a secret of its own.</summary>
public sealed record WebhookEndpoint(
    Stamp Stamp, MerchantId AppId, Receiver Receiver, IReadOnlyList<EventPattern> Events, Metadata Metadata)
    : IListed
{
    public EndpointStatus Status { get; init; }

    /// <summary>The first failure since its last success.</summary>
    public DateTimeOffset? FailingSince { get; init; }

    public string Id => $"we_{Stamp}";

    public WebhookEndpointView View(Realm realm) =>
        new(Id, AppId, Receiver.Url, Events, Status, FailingSince, Metadata, realm.IsLive, Stamp.At);
}

public sealed class NewWebhookEndpoint : Request
{
    public required MerchantId AppId { get; init; }
    public required ReceiverUrl Url { get; init; }

    [MaxLength(100), Description("Names from `/v1/webhook-events/`, or patterns such as `settlement.*` and `*`.")]
    public required EventPattern[] Events { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class WebhookEndpointChanges : Request
{
    [NotClearable] public ReceiverUrl? Url { get; init; }
    [NotClearable, MaxLength(100)] public EventPattern[]? Events { get; init; }

    [NotClearable, Description("While it is disabled its events are kept, as `skipped`. Enable it, then recover them.")]
    public EndpointStatus? Status { get; init; }

    public Metadata? Metadata { get; init; }
}

public sealed class WebhookEndpointQuery : PageQuery
{
    public MerchantId? AppId { get; init; }
}

public sealed record WebhookEndpointView(
    string Id, MerchantId AppId, ReceiverUrl Url, IReadOnlyList<EventPattern> Events, EndpointStatus Status, DateTimeOffset? FailingSince,
    Metadata Metadata, bool Livemode, DateTimeOffset CreatedAt);

/// <param name="WebhookSecret">Only in the reply to the request that made it.</param>
public sealed record WebhookEndpointReply(
    WebhookEndpointView WebhookEndpoint,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WebhookSecret = null);
