using System.Diagnostics;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Makes one attempt, with the URL and secrets as they are now.</summary>
[Service]
public sealed class Courier(
    AppActions apps, EndpointActions endpoints, EndpointHealth health, SecretCache secrets, IWebhookSender sender, Clock clock)
{
    /// <summary>Gives null if the webhook has nowhere to go.</summary>
    public async Task<WebhookAttempt?> AttemptAsync(Webhook webhook)
    {
        using var span = Telemetry.Span("webhook.attempt", webhook.TraceParent)?.SetTag("finova.webhook_id", webhook.Id);
        var endpoint = webhook.EndpointId is { } id ? await endpoints.FindAsync(webhook.Realm, id) : null;
        var receiver = webhook.EndpointId is null
            ? (await apps.FindAsync(webhook.Realm.Account, webhook.AppId)).Value.ReceiverFor(webhook.Realm.Mode)
            : endpoint?.Status == EndpointStatus.Enabled ? endpoint.Receiver
            : null;
        if (receiver is null) return null;
        if (webhook.Url is { } own) receiver = receiver with { Url = own };
        var keys = await Task.WhenAll(receiver.SecretNamesAt(clock.Now).Select(secrets.ReadAsync));
        var (body, startedAt) = (Encoding.UTF8.GetBytes(webhook.Body), clock.RealNow);
        var reply = await sender.PostAsync(new Uri(receiver.Url.Value), Signature.Headers(webhook.Id, startedAt, body, keys), body);
        span?.SetTag("http.response.status_code", reply.StatusCode)
            .SetStatus(reply.IsSuccess ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
        // A receiver in debug mode may echo its own secret, and a table must not hold that.
        var kept = keys.Aggregate(reply.Body, (text, key) => text.Replace(key, "[secret]", StringComparison.Ordinal));
        var attempt = new WebhookAttempt(startedAt, receiver.Url, reply.IsSuccess, reply.StatusCode, reply.Error, kept,
            (int)(clock.RealNow - startedAt).TotalMilliseconds);
        if (endpoint is not null) await health.NoteAsync(webhook.Realm, endpoint, attempt.Succeeded);
        return attempt;
    }
}
