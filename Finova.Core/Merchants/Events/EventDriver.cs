using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>What an endpoint is sent.</summary>
public sealed record EventBody(long WebhookId, string Event, bool Livemode, DateTimeOffset CreatedAt, JsonElement Object);

/// <param name="Url">One that the object itself names, which hears of it beside the endpoints.</param>
[StoredAs("publish_event")]
public sealed record PublishEvent(Realm Realm, MerchantId? AppId, string Name, DateTimeOffset At, string ObjectJson,
    ReceiverUrl? Url = null)
    : Job
{
    /// <summary>The endpoints that an earlier commit has served, if the object is too large for one.</summary>
    public IReadOnlyList<string>? Served { get; init; }

    public override JobPace Pace => JobPace.Brief;
}

/// <summary>
/// Turns an event into a webhook for each endpoint that wants it. That and the end of its job are one commit, so it happens once.
/// </summary>
[Service]
public sealed class EventDriver(EndpointActions endpoints, WebhookIds ids) : IJobHandler<PublishEvent>
{
    /// <summary>Of objects in one commit. Escaping makes them several times longer.</summary>
    private const int MaxChars = 60_000;

    public async Task RunAsync(PublishEvent job, JobRun run)
    {
        var subscribed = (await endpoints.OfAsync(job.Realm))
            .Where(endpoint => endpoint.AppId == (job.AppId ?? endpoint.AppId) && endpoint.Events.Any(pattern => pattern.Matches(job.Name)))
            .ExceptBy(job.Served ?? [], endpoint => endpoint.Id).ToList();
        var now = subscribed.Take(Math.Max(1, MaxChars / job.ObjectJson.Length)).ToList();
        await run.FinishAsync(async transaction =>
        {
            foreach (var endpoint in now)
                transaction.Send(await NewAsync(transaction, job, endpoint.AppId) with { EndpointId = endpoint.Id });
            if (job.Url is { } url) transaction.Send(await NewAsync(transaction, job, job.AppId!) with { Url = url });
            if (now.Count < subscribed.Count)
            {
                string[] served = [.. job.Served ?? [], .. now.Select(endpoint => endpoint.Id)];
                run.Repeat(transaction, TimeSpan.Zero, job with { Url = null, Served = served });
            }
        });
    }

    private async Task<Webhook> NewAsync(Transaction transaction, PublishEvent job, MerchantId app)
    {
        var id = await ids.NextAsync(transaction);
        var body = Wire.Json(new EventBody(id, job.Name, job.Realm.IsLive, job.At, JsonElement.Parse(job.ObjectJson)));
        return new Webhook(id, transaction.NewStamp(), job.Realm, app, job.Name, body);
    }
}
