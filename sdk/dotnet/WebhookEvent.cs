using System.Text.Json;
using System.Text.Json.Nodes;

namespace Finova.Payments;

/// <summary>A delivery whose signature was right.</summary>
public sealed class WebhookEvent
{
    internal WebhookEvent(JsonObject body) => Body = body;

    public JsonObject Body { get; }

    /// <summary>The same across attempts: record it, and ignore one that you have seen.</summary>
    public long WebhookId => Field<long>("webhook_id");

    public string Event => Field<string>("event");

    public bool Livemode => Field<bool>("livemode");

    /// <summary>Reads what an app's callback URL is sent.</summary>
    public PaymentReceived AsPaymentReceived() => Body.Deserialize<PaymentReceived>(Wire.Json)!;

    /// <summary>Reads the object that a webhook endpoint is sent: a <see cref="Settlement"/> for <c>settlement.paid</c>.</summary>
    public T GetObject<T>() where T : ApiObject => Field<T>("object");

    private T Field<T>(string name) =>
        (Body[name] ?? throw new InvalidOperationException($"This webhook has no '{name}'.")).Deserialize<T>(Wire.Json)!;
}

/// <summary>Money arrived. The bill is paid only when <see cref="Status"/> is <c>paid</c>.</summary>
public sealed record PaymentReceived(
    long WebhookId, string Transid, decimal Amount, string Currency, string? Phone, string AppId, string Memo, string Utilityref,
    string Result, DateTimeOffset ReceivedAt, string Event, bool Livemode, string EntityId, string PaymentId, string Status,
    decimal AmountDue, string? Exception, string? ExternalId, JsonObject Metadata, bool IsManual, string? InvoiceId,
    string? TransferId) : ApiObject
{
    /// <summary>Set if this is no new money, but was applied from another payment.</summary>
    public string? SourcePaymentId { get; init; }
}
