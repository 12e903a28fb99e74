using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class AppActions(Writer writer, SharedReads reads, Lists lists, SecretCache secrets, Hosting hosting)
{
    public async Task<Result<AppReply>> CreateAsync(Caller caller, NewApp request)
    {
        if (CheckUrls(request.CallbackUrl, request.TestCallbackUrl) is { } bad) return bad;
        var secret = await SigningSecret.CreateAsync(secrets, caller.Operation, "callback");
        var testSecret = await TestSecretAsync(caller, request.TestCallbackUrl);
        var rowKey = App.RowKeyOf(request.AppId);
        var created = await writer.WriteOnceAsync<App>(caller.Account.Partition, caller.Operation, async transaction =>
        {
            if (await transaction.ExistsAsync(rowKey))
                return new Refusal(RefusalKind.Conflict, "app_id_taken", $"This account already has an app {request.AppId}.");
            var app = new App(request.AppId, transaction.NewStamp(), request.Name, new Receiver(request.CallbackUrl, secret.VaultName),
                request.Metadata ?? Metadata.Empty)
            {
                CallbackCorrections = request.CallbackCorrections ?? false,
                TestCallback = testSecret is null ? null : new Receiver(request.TestCallbackUrl!, testSecret.VaultName),
            };
            transaction.Add(rowKey, app);
            transaction.List(caller.Account.List("apps"), app.Stamp, rowKey);
            return app;
        });
        return created.Map(app => new AppReply(app.View(), secret.Text, testSecret?.Text));
    }

    public async Task<Result<App>> FindAsync(AccountId account, MerchantId id) =>
        await reads.ReadAsync<App>(account.Partition, App.RowKeyOf(id)) is { } app ? app : Refusal.NotFound("app");

    public async Task<Result<AppReply>> GetAsync(Caller caller, MerchantId id) =>
        (await FindAsync(caller.Account, id)).Map(app => new AppReply(app.View()));

    public async Task<Page<AppView>> ListAsync(Caller caller, PageQuery query) =>
        (await lists.PageAsync<App>(caller.Account.List("apps"), query)).Map(app => app.View());

    public async Task<Result<AppReply>> UpdateAsync(Caller caller, MerchantId id, AppChanges changes)
    {
        if (CheckUrls(changes.CallbackUrl, changes.TestCallbackUrl) is { } bad) return bad;
        var testSecret = await TestSecretAsync(caller, changes.TestCallbackUrl);
        var updated = await ChangeAsync(caller, id, (app, now) => app with
        {
            CallbackCorrections = changes.CallbackCorrections ?? app.CallbackCorrections,
            Name = changes.Name ?? app.Name,
            Callback = app.Callback with { Url = changes.CallbackUrl ?? app.Callback.Url },
            Metadata = changes.Has(nameof(changes.Metadata)) ? changes.Metadata ?? Metadata.Empty : app.Metadata,
            TestCallback = testSecret is not null ? new Receiver(changes.TestCallbackUrl!, testSecret.VaultName)
                : changes.Has(nameof(changes.TestCallbackUrl)) ? null
                : app.TestCallback,
        });
        return updated.Map(app => new AppReply(app.View(), TestWebhookSecret: testSecret?.Text));
    }

    public async Task<Result<AppReply>> RotateSecretAsync(Caller caller, MerchantId id, SecretRotation rotation)
    {
        if ((await FindAsync(caller.Account, id)).Refusal is { } absent) return absent;
        var secret = await SigningSecret.CreateAsync(secrets, caller.Operation, "callback");
        var rotated = await ChangeAsync(
            caller, id, (app, now) => app with { Callback = app.Callback.Rotate(secret.VaultName, now, rotation.Overlap) });
        return rotated.Map(app => new AppReply(app.View(), secret.Text));
    }

    private Task<Result<App>> ChangeAsync(Caller caller, MerchantId id, Func<App, DateTimeOffset, App> change) =>
        writer.WriteOnceAsync<App>(caller.Account.Partition, caller.Operation, async transaction =>
        {
            if (await transaction.ReadAsync<App>(App.RowKeyOf(id)) is not { } app) return Refusal.NotFound("app");
            if (app.IsLive && !caller.Realm.IsLive)
                return Refusal.Forbidden("live_key_required", "This app is live, so a test key cannot change it.");
            app = change(app, transaction.Now);
            transaction.Put(App.RowKeyOf(id), app);
            return app;
        });

    private async Task<SigningSecret?> TestSecretAsync(Caller caller, ReceiverUrl? testUrl) =>
        testUrl is null ? null : await SigningSecret.CreateAsync(secrets, caller.Operation, "test callback");

    private Refusal? CheckUrls(ReceiverUrl? url, ReceiverUrl? testUrl)
    {
        var problems = new Problems();
        if (url?.ProblemOn(hosting) is { } problem) problems.Add(nameof(NewApp.CallbackUrl), problem);
        if (testUrl?.ProblemOn(hosting) is { } testProblem) problems.Add(nameof(NewApp.TestCallbackUrl), testProblem);
        return problems.Refusal;
    }
}
