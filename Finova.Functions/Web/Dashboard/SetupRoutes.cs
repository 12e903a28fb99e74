using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Dashboard.MoneyRoutes;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The pages about what both modes share: entities, apps, keys and KYC.</summary>
internal static class SetupRoutes
{
    internal const string ShownOnce = "Copy it now: it is not shown again.";

    public static void Map(IEndpointRouteBuilder dashboard)
    {
        MapEntities(dashboard);
        MapApps(dashboard);

        var keying = Access.With(Scope.ApiKeysWrite);
        dashboard.MapScreen<KeysScreen>("/api-keys", Access.With(Scope.ApiKeysRead));
        dashboard.MapForm<KeysScreen>("/api-keys", keying, visit =>
            visit.SubmitAsync((NewApiKey form) => visit.Get<KeyActions>().CreateAsync(visit.AccountCaller, form))
            .Then(made => new Outcome("/dashboard/api-keys", $"Here is your key. {ShownOnce}", made.Key)),
            confirm: Confirmation.ByCode("You are making a live API key.", visit =>
                Task.FromResult(visit.Typed["env"].ToString().Trim() != "test")));
        dashboard.MapForm<KeysScreen>("/api-keys/{id}/revoke", keying, visit =>
            visit.Get<KeyActions>().RevokeAsync(visit.AccountCaller, visit.Route("id")).Then("/dashboard/api-keys", "The key is revoked."),
            confirm: new("Revoke this key?", "Whatever uses it stops working, and it cannot be restored.")
            {
                DescribeAsync = DescribeKeyAsync,
            });

        dashboard.MapScreen<VerificationScreen>("/verification", Access.Merchant);
        dashboard.MapForm<VerificationScreen>("/verification", Access.Owner, visit => UploadAsync(visit, null));
        dashboard.MapScreen<VerificationScreen>("/verification/{id}", Access.Merchant);
        dashboard.MapForm<VerificationScreen>("/verification/{id}", Access.Owner, visit => UploadAsync(visit, visit.Id<MerchantId>()));
        dashboard.MapVisit(HttpMethods.Get, "/documents/{document}", Access.Owner, visit =>
            PageMapping.SendDocumentAsync(visit, visit.User.Account));
    }

    private static void MapEntities(IEndpointRouteBuilder dashboard)
    {
        var writing = Access.With(Scope.EntitiesWrite);
        dashboard.MapScreen<EntitiesScreen>("/entities", Access.Merchant);
        dashboard.MapScreen<EntityFormScreen>("/new-entity", Access.Unlimited(Scope.EntitiesWrite));
        dashboard.MapForm<EntityFormScreen>("/new-entity", Access.Unlimited(Scope.EntitiesWrite), async visit =>
            !MerchantId.Parse(visit.Typed["app_id"].ToString()).IsOk(out var app, out _)
            ? Refusal.BadField("app_id", "is required")
            : await visit.SubmitAsync(
                (NewEntity form) => visit.Get<EntityActions>().CreateAsync(visit.AccountCaller, app, form))
                .Then(made =>
                    new Outcome($"/dashboard/entities/{made.Entity.EntityId}", "The entity is created. It works in test mode at once.")),
            confirm: Confirmation.ByCode(
                "You are giving a new entity its payout destination.") with
            { Warning = "Finova's staff then review it." });
        dashboard.MapScreen<EntityScreen>("/entities/{id}", Access.Merchant);
        dashboard.MapScreen<EntityFormScreen>("/entities/{id}/edit", writing);
        dashboard.MapForm<EntityFormScreen>("/entities/{id}/edit", writing, async visit =>
        {
            var entities = visit.Get<EntityActions>();
            var entity = Visit.Take(await entities.FindAsync(visit.Realm, visit.Id<MerchantId>()));
            return await visit.SubmitAsync(
                (EntityChanges form) => entities.UpdateAsync(visit.AccountCaller, entity.AppId, entity.Id, form))
                .Then(Parent(visit), "The entity is saved.");
        }, confirm: Confirmation.ByCode("You are changing where an entity is paid.", ChangesDestinationAsync));
        dashboard.MapForm<EntityScreen>("/entities/{id}/stop-change", Access.Owner, visit =>
            visit.Get<EntityActions>().StopDestinationChangeAsync(visit.AccountCaller, visit.Id<MerchantId>())
                .Then(Parent(visit), "The change is stopped, and nothing will be paid there. See under Activity who made it."));
    }

    private static void MapApps(IEndpointRouteBuilder dashboard)
    {
        var (reading, writing) = (Access.With(Scope.AppsRead), Access.Unlimited(Scope.AppsWrite));
        dashboard.MapScreen<AppsScreen>("/apps", reading);
        dashboard.MapForm<AppsScreen>("/apps", writing, visit =>
            visit.SubmitAsync((NewApp form) => visit.Get<AppActions>().CreateAsync(visit.AccountCaller, form))
            .Then(made => new Outcome($"/dashboard/apps/{made.App.AppId}",
                $"The app is created, and this secret signs its webhooks. {ShownOnce}", made.WebhookSecret)));
        dashboard.MapScreen<AppScreen>("/apps/{id}", reading);
        dashboard.MapForm<AppScreen>("/apps/{id}/edit", writing, visit => UpdateAppAsync(visit).Then(Parent(visit), "The app is saved."));
        dashboard.MapForm<AppScreen>("/apps/{id}/test-url", writing, visit => UpdateAppAsync(visit).Then(saved =>
            new Outcome(Parent(visit), saved.TestWebhookSecret is null
                ? "The test URL is removed."
                : $"This secret signs test webhooks. {ShownOnce}", saved.TestWebhookSecret)));
        dashboard.MapForm<AppScreen>("/apps/{id}/rotate", writing, visit =>
            visit.SubmitAsync(
                (SecretRotation form) => visit.Get<AppActions>().RotateSecretAsync(visit.AccountCaller, visit.Id<MerchantId>(), form))
                .Then(rotated => new Outcome(Parent(visit), $"Here is the new secret. {ShownOnce}", rotated.WebhookSecret)),
            confirm: Rotation(visit => Task.FromResult($"The app {visit.Route("id")} gets a new signing secret.")));
        dashboard.MapForm<AppScreen>("/apps/{id}/recover", Access.With(Scope.WebhooksWrite), visit =>
            visit.SubmitAsync((NewRecovery form) => visit.Get<WebhookActions>().RecoverAsync(visit.Realm, form),
                ("app_id", visit.Id<MerchantId>()), ("since", $"{visit.Typed["since"]}T00:00+03:00"))
                .Then(sent => new Outcome(Parent(visit), $"{Show.Count(sent.Recovery.Count, "webhook")} will be sent again.")));
    }

    internal static Confirmation Rotation(Func<Visit, Task<string>> describeAsync) =>
        new("Rotate this secret?", "Once the old one has run out, your server refuses webhooks until it has the new one.")
        {
            DescribeAsync = describeAsync,
        };

    private static async Task<string> DescribeKeyAsync(Visit visit)
    {
        var key = Visit.Take(await visit.Get<KeyActions>().FindAsync(visit.AccountCaller, visit.Route("id")));
        return $"The {key.Mode.Name()} key “{key.Name}” stops working.";
    }

    private static async Task<bool> ChangesDestinationAsync(Visit visit)
    {
        var entity = Visit.Take(await visit.Get<EntityActions>().FindAsync(visit.Realm, visit.Id<MerchantId>()));
        return !new FormReader(visit.Typed).Read<EntityChanges>([]).IsOk(out var form, out _) || form.ChangesDestinationOf(entity)
            // The destination that it would write may differ by the time that it is written.
            || Sight.AllIn(visit.Typed).Count == 0;
    }

    private static Task<Result<AppReply>> UpdateAppAsync(Visit visit) =>
        visit.SubmitAsync((AppChanges form) => visit.Get<AppActions>().UpdateAsync(visit.AccountCaller, visit.Id<MerchantId>(), form));

    private static async Task<Result<Outcome>> UploadAsync(Visit visit, MerchantId? entity)
    {
        var (name, content) = await visit.UploadedAsync();
        return await visit.Get<KycFileActions>()
            .UploadAsync(visit.User.Account, entity, visit.Typed["item"].ToString(), name, content, visit.Operation.By)
            .Then($"/dashboard/verification/{entity}", "The document is uploaded.");
    }
}
