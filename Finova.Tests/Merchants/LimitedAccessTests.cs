using System.Text;
using System.Text.RegularExpressions;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Ledger;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

/// <summary>Tries every route and page with a key and a user that are limited to an entity which owns none of the rest.</summary>
public sealed class LimitedAccessTests : MerchantTest
{
    private static readonly string[] Own = ["ST-JUDES"];

    /// <summary>Customers belong to the whole account, and so do apps and endpoints. Anyone may read them.</summary>
    private static readonly Regex OfWholeAccount = new("^GET /(v1|dashboard)/(customers|apps|webhook-endpoints)/{[a-z_]+}/?(entities/)?$");

    [Fact]
    public async Task No_route_shows_a_limited_key_another_entity_or_lets_it_change_what_is_shared()
    {
        var (owner, limited) = (await Belongings.CreateAsync(School), await LimitedKey());
        await Api.Post("/v1/webhook-endpoints/", new { app_id = "SCHOOLFEES", url = Receiver.Url, events = "*".Split() }).Is(201);
        await School.Webhook(await School.Pay(owner.OpenAlias, "1000"));
        await Api.Post("/v1/invoices/",
            JsonData.Of(Billing.InvoiceBody()).With(new { customer = (string)null, customer_id = owner.Billing.Customer })).Is(201);
        string[] hidden = [.. owner.OfAccount.Except(["SCHOOLFEES", owner.Billing.Customer, owner.Transfers.Sender]), FailedPayouts.Entity];
        List<string> faults = [];

        foreach (var route in School.Runner.OpenApi.Operations.Where(route => route.Scope is not null && route.Path.StartsWith("/v1/")))
        {
            var sample = RouteSamples.For(route, owner);
            var reply = await sample.Send(limited);
            var changesShared = route.Method != "GET"
                && Regex.IsMatch(route.Path, "^/v1/(apps/({app_id}/(entities/|rotate.*)?)?$|webhook-endpoints|customers/{id})");
            var isServed = sample.Names == Names.Nothing || OfWholeAccount.IsMatch($"{route}") || route.Path == "/v1/webhooks/recover/";
            var isRight = changesShared ? reply.Status == 403 : isServed ? reply.Status is 200 or 201 : reply.Status == 404;
            if (!isRight || (reply.Status < 300 && hidden.Any(reply.Text.Contains))) faults.Add($"{reply}");
        }

        foreach (var path in new[]
        {
            "payments", "till-aliases", "invoices", "chargebacks", "payments/export", "activity", "subscriptions", "imports",
        })
        {
            var reply = await limited.Get($"/v1/{path}/?entity_id=ST-MARYS");
            if (reply.Status != 200 || reply.Text.Contains("ST-MARYS")) faults.Add($"{reply}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.Empty(await limited.List($"/v1/payments/?transid={owner.Payment["transid"]}"));
        Assert.Empty(await limited.List($"/v1/webhooks/?transid={owner.Payment["transid"]}"));
        await limited.Get("/v1/accounts/TZS/").Is(200, "account").Has(new { available = "0.00", paid_out = "0.00" });
    }

    [Fact]
    public async Task No_page_or_form_shows_a_limited_user_another_entity()
    {
        await School.Entity(new { entity_id = Own[0], name = "St Judes" });
        var tour = await Tour.CreateAsync(School, await School.SignIn());
        var limited = await (await Person.CreateAsync(School, Role.Developer, entities: Own)).SignIn();
        List<string> faults = [];

        foreach (var stop in tour.Stops.Where(stop => stop.Route.Contains(" /dashboard/") && (stop.Id is not null || !stop.IsForm)))
        {
            var shown = await limited.Follow(tour.PathOf(stop), stop.IsForm ? (await limited.Open("/profile")).Borrow(stop.Typed) : null);
            var isServed = stop.Id is null || OfWholeAccount.IsMatch(stop.Route) || stop.Route.EndsWith("/recover");
            var leaks = shown.Status == 200
                && Regex.IsMatch(Encoding.UTF8.GetString(shown.Bytes), "ST-ANNES|ST-MARYS|St Marys|REDIRECTED|TZS [1-9]");
            if (leaks || !(shown.Status is 403 or 404 || (isServed && shown.Status == 200))) faults.Add($"{stop.Route}: {shown}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task A_limited_key_does_its_own_work_and_learns_nothing_by_a_repeat()
    {
        var limited = await LimitedKey();
        var theirs = Merchant.BillBody(new { external_id = "A-1" });
        await Api.Idempotent("same").Post("/v1/till-aliases/", theirs).Is(201);

        var alias = (await limited.Post("/v1/till-aliases/", Merchant.BillBody(new { entity_id = Own[0] })).Is(201))["till_alias.alias"];
        var payment = await School.Pay(alias);
        await School.Webhook(payment);

        Assert.Equal(alias, Assert.Single(await limited.List("/v1/till-aliases/"))["alias"]);
        Assert.Equal(payment["transid"], Assert.Single(await limited.List("/v1/webhooks/"))["transid"]);
        await limited.Idempotent("same").Post("/v1/till-aliases/", theirs).Fails(409, "idempotency_key_reused");
        var taken = await limited.Post("/v1/till-aliases/", theirs.With(new { entity_id = Own[0] })).Fails(409, "external_id_taken");
        Assert.DoesNotContain("ST-MARYS", $"{taken}");
        var wider = JsonData.Of(new { name = "Wider", env = "test", scopes = "apps:read".Split() });
        await limited.Post("/v1/api-keys/", wider.With(new { entity_ids = "ST-MARYS".Split() })).Fails(403, "limited_to_entities");
        Assert.Equal("""["ST-JUDES"]""", $"{(await limited.Post("/v1/api-keys/", wider).Is(201)).At("api_key.entity_ids")}");
    }

    [Fact]
    public async Task A_bursar_bills_and_refunds_but_has_no_keys_apps_destinations_or_transfers()
    {
        var (bursar, payment) = (await School.SignIn(Role.Bursar), await School.Pay(await School.Issue()));

        await bursar.Submit($"/dashboard/payments/{payment["id"]}", "/refund", new { amount = "1,000", reason = "Discount" })
            .Says("The refund is made");
        await bursar.Open("/dashboard/imports").Says("up to 10 MB");
        foreach (var page in new[]
        {
            "api-keys", "apps", "webhooks", "transfers", "transfers/new", "entities/ST-MARYS/edit", "new-entity", "activity",
        })
        {
            await bursar.Open($"/dashboard/{page}").Says("Your role does not allow this", 403);
            Assert.Null((await bursar.Open("/dashboard/")).Html.QuerySelector($"a[href='/dashboard/{page}']"));
        }
    }

    private async Task<Api> LimitedKey()
    {
        await School.Entity(new { entity_id = Own[0], name = "St Judes" });
        var body = new { name = "Branch", env = "test", scopes = Scope.All.Select(scope => scope.Value), entity_ids = Own };
        return Api.As((await Api.Post("/v1/api-keys/", body).Is(201))["key"]);
    }
}
