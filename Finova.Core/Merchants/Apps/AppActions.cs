using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

[Service]
public sealed class AppActions(Writer writer, SharedReads reads, Lists lists, SecretCache secrets, Budgets budgets, Hosting hosting)
{
    public static readonly Refusal NeedsLiveKey = Refusal.Forbidden("live_key_required",
        "This app is live, so a test key cannot change it.");

    public async Task<Result<AppReply>> CreateAsync(Caller caller, NewApp request)
    {
        if ((caller.WhyNotForWholeAccount ?? CheckUrls(request.CallbackUrl, request.TestCallbackUrl)) is { } bad) return bad;
        var secret = SigningSecret.Of(caller.Operation, "callback");
        var testSecret = TestSecretOf(caller, request.TestCallbackUrl);
        var rowKey = App.RowKeyOf(request.AppId);
        var created = await writer.WriteOnceAsync<App>(caller.Account.Partition, caller.Operation, PrepareAsync, async transaction =>
        {
            if (await transaction.ExistsAsync(rowKey))
                return new Refusal(RefusalKind.Conflict, "app_id_taken", $"This account already has an app {request.AppId}.");
            var app = new App(request.AppId, transaction.NewStamp(), request.Name, new Receiver(request.CallbackUrl, secret.VaultName),
                request.Metadata ?? Metadata.Empty)
            {
                CallbackCorrections = request.CallbackCorrections ?? false,
                HasLiveSecret = caller.Realm.IsLive && !caller.IsSwitchedToTest,
                TestCallback = testSecret is null ? null : new Receiver(request.TestCallbackUrl!, testSecret.VaultName),
            };
            transaction.Add(rowKey, app);
            Note(transaction, caller, "app.created", before: null, app);
            transaction.List(caller.Account.List("apps"), app.Stamp, rowKey);
            return app;
        });
        return created.Map(app => new AppReply(app.View(), secret.Text, testSecret?.Text));

        async Task<Refusal?> PrepareAsync() =>
            await budgets.SpendAsync(caller.Account, BudgetKind.Apps) ?? await SigningSecret.StoreAsync(secrets, secret, testSecret);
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
        var testSecret = TestSecretOf(caller, changes.TestCallbackUrl);
        var updated = await ChangeAsync(caller, id, "app.updated", testSecret, (app, now) => app with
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
        var secret = SigningSecret.Of(caller.Operation, "callback");
        var rotated = await ChangeAsync(caller, id, "app.secret_rotated", secret, (app, now) => app with
        {
            Callback = app.Callback.Rotate(secret.VaultName, now, rotation.Overlap),
            HasLiveSecret = app.IsLive || (caller.Realm.IsLive && !caller.IsSwitchedToTest),
        });
        return rotated.Map(app => new AppReply(app.View(), secret.Text));
    }

    private async Task<Result<App>> ChangeAsync(
        Caller caller, MerchantId id, string action, SigningSecret? secret, Func<App, DateTimeOffset, App> change) =>
        caller.WhyNotForWholeAccount ?? await writer.WriteOnceAsync<App>(
            caller.Account.Partition, caller.Operation, () => SigningSecret.StoreAsync(secrets, secret), async transaction =>
            {
                if (await transaction.ReadAsync<App>(App.RowKeyOf(id)) is not { } before) return Refusal.NotFound("app");
                if (before.IsLive && !caller.Realm.IsLive) return NeedsLiveKey;
                var app = change(before, transaction.Now);
                transaction.Put(App.RowKeyOf(id), app);
                if (Stored.Json(app) != Stored.Json(before)) Note(transaction, caller, action, before, app);
                return app;
            });

    private static void Note(Transaction transaction, Caller caller, string action, App? before, App app) => ActivityLog.Add(
        transaction, ActivityLog.Describe(transaction, caller.Operation.By, caller.Account, action, app.Id.Value, before?.View(),
            app.View()));

    private static SigningSecret? TestSecretOf(Caller caller, ReceiverUrl? testUrl) =>
        testUrl is null ? null : SigningSecret.Of(caller.Operation, "test callback");

    private Refusal? CheckUrls(ReceiverUrl? url, ReceiverUrl? testUrl)
    {
        var problems = new Problems();
        if (url?.ProblemOn(hosting) is { } problem) problems.Add(nameof(NewApp.CallbackUrl), problem);
        if (testUrl?.ProblemOn(hosting) is { } testProblem) problems.Add(nameof(NewApp.TestCallbackUrl), testProblem);
        return problems.Refusal;
    }
}
