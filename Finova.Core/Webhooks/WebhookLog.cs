namespace Finova.Core.Webhooks;

/// <summary>What a merchant can see of their webhooks, and have sent again.</summary>
public sealed class WebhookLog(IStore store, Writer writer, Lists lists, WebhookIds ids, PaymentFinder payments, AppRegistry apps, Clock clock)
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
        var query = new WebhookQuery { AppId = app.Id, Status = WebhookStatus.Failed, From = EastAfrica.DayOf(request.Since), Limit = 100 };
        var count = 0;
        do
        {
            var page = await PageAsync(realm, query);
            var resent = await Task.WhenAll(page.Data.Where(webhook => webhook.Stamp.At >= request.Since).Select(webhook => ResendIfFailedAsync(webhook.Id)));
            count += resent.Count(wasFailed => wasFailed);
            query.Cursor = page.NextCursor is { } next ? Cursor.Restore(next) : null;
        }
        while (query.Cursor is not null && count < MaxRecovered);
        return new RecoveryReply(new RecoveryView(app.Id, request.Since, count, HasMore: query.Cursor is not null));
    }

    internal static ListName All(Realm realm) => realm.List("webhooks");

    internal static ListName ByApp(Realm realm, MerchantId app) => All(realm).Where("app", app.Key);

    internal static ListName ByStatus(Realm realm, WebhookStatus status) => All(realm).Where("status", status.Name());

    private async Task<Page<Webhook>> PageAsync(Realm realm, WebhookQuery query)
    {
        if (query.Transid is { } transid)
        {
            var found = await Task.WhenAll((await payments.WithTransidAsync(realm, transid)).Select(payment => FindAsync(realm, payment.WebhookId)));
            return query.PageOf(found.Select(one => one?.Webhook), Matches);
        }
        var list = query.Status is { } status and not WebhookStatus.Delivered ? ByStatus(realm, status) : query.AppId is { } app ? ByApp(realm, app) : All(realm);
        return await lists.PageAsync<Webhook>(list, query, Matches);

        bool Matches(Webhook webhook) => (query.AppId ?? webhook.AppId) == webhook.AppId && (query.Status ?? webhook.Status) == webhook.Status;
    }

    private async Task<(Partition Partition, Webhook Webhook)?> FindAsync(Realm realm, long id) =>
        await ids.FindAsync(id) is { } partition && await store.ReadAsync<Webhook>(partition, Webhook.RowKeyOf(id)) is { } webhook && webhook.Realm == realm
            ? (partition, webhook)
            : null;

    private async Task<bool> ResendIfFailedAsync(long id) =>
        (await writer.WriteAsync<bool>((await ids.FindAsync(id))!.Value, async transaction =>
        {
            if (await transaction.ReadAsync<Webhook>(Webhook.RowKeyOf(id)) is not { Status: WebhookStatus.Failed } webhook) return false;
            Resend(transaction, webhook);
            return true;
        }, Webhook.RowKeyOf(id))).Value;

    private Webhook Resend(Transaction transaction, Webhook webhook)
    {
        var resent = webhook.Resend(clock.RealNow);
        transaction.Update(webhook, resent);
        transaction.Start(new DeliverWebhook(resent.Id, resent.Round));
        return resent;
    }
}
