using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Finds the webhooks that told an app of payments.</summary>
[Seam]
public interface IPaymentWebhooks
{
    Task<IEnumerable<long>> WebhookIdsAsync(Realm realm, string transid);
}

/// <summary>What a merchant can see of their webhooks, and have sent again.</summary>
[Service]
public sealed class WebhookActions(
    IStore store, Writer writer, Lists lists, WebhookIds ids, IPaymentWebhooks payments, AppActions apps,
    EndpointActions endpoints, Clock clock)
{
    private const int MaxRecovered = 5000;
    private static readonly Refusal Absent = Refusal.NotFound("webhook");

    public async Task<Result<WebhookReply>> GetAsync(Realm realm, long id) =>
        await FindAsync(realm, id) is { Webhook: var webhook } ? new WebhookReply(WebhookView.Of(webhook)) : Absent;

    public async Task<Page<WebhookView>> ListAsync(Realm realm, WebhookQuery query) => (await PageAsync(realm, query)).Map(WebhookView.Of);

    public async Task<Result<WebhookReply>> ResendAsync(Caller caller, long id)
    {
        if (await FindAsync(caller.Realm, id) is not { Partition: var partition }) return Absent;
        var resent = await writer.WriteOnceAsync<Webhook>(partition, caller.Operation, async transaction =>
            Resend(transaction, (await transaction.ReadAsync<Webhook>(Webhook.RowKeyOf(id)))!));
        return resent.Map(webhook => new WebhookReply(WebhookView.Of(webhook)));
    }

    public async Task<Result<RecoveryReply>> RecoverAsync(Realm realm, NewRecovery request)
    {
        if (!(await apps.FindAsync(realm.Account, request.AppId)).IsOk(out var app, out var refusal)) return refusal;
        var enabled = (await endpoints.OfAsync(realm)).Where(endpoint => endpoint.Status == EndpointStatus.Enabled)
            .Select(endpoint => endpoint.Id).ToHashSet();
        var count = 0;
        foreach (var status in new[] { WebhookStatus.Failed, WebhookStatus.Skipped })
        {
            var query = new WebhookQuery { AppId = app.Id, Status = status, From = EastAfrica.DayOf(request.Since), Limit = 100 };
            var lost = Lists.AllAsync(query, () => PageAsync(realm, query))
                .Where(webhook => webhook.Stamp.At >= request.Since
                    && (webhook.EndpointId is { } id ? enabled.Contains(id) : status == WebhookStatus.Failed));
            await foreach (var some in lost.Take(MaxRecovered - count).Chunk(100))
                count += (await Task.WhenAll(some.Select(ResendIfUnchangedAsync))).Count(wasResent => wasResent);
        }
        return new RecoveryReply(new RecoveryView(app.Id, request.Since, count, HasMore: count == MaxRecovered));
    }

    internal static ListName All(Realm realm) => realm.List("webhooks");

    internal static ListName ByApp(Realm realm, MerchantId app) => All(realm).Where("app", app.Key);

    internal static ListName ByStatus(Realm realm, WebhookStatus status) => All(realm).Where("status", status.Name());

    private async Task<Page<Webhook>> PageAsync(Realm realm, WebhookQuery query)
    {
        if (query.Transid is { } transid)
        {
            var found = await Task.WhenAll((await payments.WebhookIdsAsync(realm, transid)).Select(id => FindAsync(realm, id)));
            return query.PageOf(found.Select(one => one?.Webhook), Matches);
        }
        var list = query.Status is { } status and not WebhookStatus.Delivered ? ByStatus(realm, status) : query.AppId is { } app
            ? ByApp(realm, app)
            : All(realm);
        return await lists.PageAsync<Webhook>(list, query, Matches);

        bool Matches(Webhook webhook) =>
            (query.AppId ?? webhook.AppId) == webhook.AppId && (query.Status ?? webhook.Status) == webhook.Status;
    }

    private async Task<(Partition Partition, Webhook Webhook)?> FindAsync(Realm realm, long id) =>
        await ids.FindAsync(id) is { } partition && await store.ReadAsync<Webhook>(partition, Webhook.RowKeyOf(id)) is { } webhook
            && webhook.Realm == realm && realm.Reach?.Has(partition) != false
            ? (partition, webhook)
            : null;

    private async Task<bool> ResendIfUnchangedAsync(Webhook listed) =>
        (await writer.WriteAsync<bool>((await ids.FindAsync(listed.Id))!.Value, async transaction =>
        {
            var webhook = (await transaction.ReadAsync<Webhook>(Webhook.RowKeyOf(listed.Id)))!;
            if ((webhook.Status, webhook.Round) != (listed.Status, listed.Round)) return false;
            Resend(transaction, webhook);
            return true;
        }, Webhook.RowKeyOf(listed.Id))).Value;

    private Webhook Resend(Transaction transaction, Webhook webhook)
    {
        var resent = webhook.Resend(clock.RealNow);
        transaction.Update(webhook, resent);
        transaction.Start(new DeliverWebhook(resent.Id, resent.Round));
        return resent;
    }
}
