using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Ledger;
using Finova.Tests.Pages;
using Finova.Tests.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Released;

/// <summary>Has a runner store one of everything, and kills it with work in hand.</summary>
internal static class Recording
{
    public static async Task<Release> MakeAsync()
    {
        // Slow enough for a first wait to be caught under way.
        await using var runner = await RunnerProcess.StartAsync(speed: 12);
        await using var school = await Merchant.CreateAsync(runner);
        await using var shop = await Merchant.CreateAsync(runner);
        var atRest = await FillAsync(school);
        var my = await Belongings.CreateAsync(school);
        var person = await Person.CreateAsync(school);
        await UsePagesAsync(school, await person.SignIn(), await runner.SignInStaff());
        string[] settled =
        [
            .. atRest, .. await CorrectAsync(school, my.Mistakes), Merchant.AppPath, Merchant.EntityPath, my.EndpointPaths[0],
            $"/v1/customers/{my.Billing.Customer}/",
            $"/v1/invoices/{my.Billing.Draft}/", $"/v1/imports/{my.ImportId}/", $"/v1/transfers/{my.Transfers.Failed}/",
            $"/v1/refunds/{my.Failed.Refunds[0]}/", $"/v1/webhooks/{my.WebhookId}/",
        ];
        Dictionary<string, string> replies = [];
        foreach (var path in settled) replies[path] = StorageDump.WithoutPorts((await school.Api.Get(path).Is(200)).ToString());
        var paths = runner.OpenApi.Operations.Where(route => route is { Method: "GET", Scope: not null })
            .Select(route => RouteSamples.For(route, my).Url).Except(settled).ToList();

        var inFlight = await DieAtWorkAsync(shop, person.Email);
        return new(await StorageDump.TakeAsync(runner), school.Api.Key, replies, paths, inFlight);
    }

    /// <summary>Gives the paths of what it made.</summary>
    private static async Task<string[]> FillAsync(Merchant school)
    {
        var api = school.Api;
        await school.Change(new { reserve_percent = "10" });
        var bill = await api.Idempotent("term-1")
            .Post("/v1/till-aliases/", Merchant.BillBody(new { external_id = "P-1", metadata = new { form = 2 } })).Is(201, "till_alias");
        var payment = await school.Pay(bill["alias"], "600000");
        var batch = await school.Settle();
        await school.ChargeBack("1000").Is(201);
        await school.Notify(Merchant.Notification("99999990"));

        await api.Post($"{Merchant.EntityPath}fiscal-device/", new { tin = "123456789", cert_key = "10TZ100001" }).Is(201);
        var invoice = $"/v1/invoices/{(await api.Post("/v1/invoices/", Billing.InvoiceBody()).Is(201))["invoice.id"]}/";
        var alias = (await api.Post($"{invoice}send/", new { channel = "sms" }).Is(200))["invoice.alias"];
        var request = $"{RequestSteps.Path}{(await school.AskFor(alias, "0712000001"))["id"]}/";
        await Eventually.Passes(() => api.Get($"{invoice}fiscal-receipt/").Is(200, "fiscal_receipt").Has(new { status = "issued" }));
        return
        [
            $"/v1/till-aliases/{bill["alias"]}/", $"/v1/payments/{payment["id"]}/", $"/v1/settlements/{batch["id"]}/",
            $"/v1/settlements/{batch["id"]}/lines/", invoice, request,
        ];
    }

    /// <summary>Puts mistakes right, and has a family pay more than it owes. Gives the paths of what that changed.</summary>
    private static async Task<string[]> CorrectAsync(Merchant school, Mistakes mistakes)
    {
        var (api, bill, invoice) = (school.Api, $"/v1/till-aliases/{mistakes.OpenAlias}/", $"/v1/invoices/{mistakes.Invoice}/");
        await api.Patch(bill, new { merchant_amount = "400000", reason = "Bursary" }).Is(200);
        await api.Post($"/v1/payments/{mistakes.Cash}/move/", new { alias = mistakes.OpenAlias, reason = "Wrong child" }).Is(201);
        await api.Post($"/v1/payments/{mistakes.Overpaid}/apply-excess/", new { alias = mistakes.OpenAlias }).Is(201);
        await api.Post($"{invoice}credit-notes/", new { amount = "100", reason = "Bursary" }).Is(201);

        var family = await school.PayerAccount();
        var owed = await school.Issue(new { merchant_amount = "1000", customer_id = family["customer_id"] });
        await school.Pay(family["alias"], "5000");
        await Eventually.Passes(() => school.Bill(owed).Has(new { status = "paid" }));
        return [bill, $"{invoice}credit-notes/", $"/v1/payments/{mistakes.Overpaid}/", $"/v1/payer-accounts/{family["id"]}/"];
    }

    private static async Task UsePagesAsync(Merchant school, Browser owner, Browser staff)
    {
        await owner.Submit("/dashboard/verification", "/verification", new { file = KycTests.Pdf });
        await owner.Submit(
            "/dashboard/imports", "/imports", new { entity_id = "ST-MARYS", file = ImportFormTests.Csv("name,memo,amount\nA,1,1000\n") });
        await staff.Submit("/staff/numbers", "/numbers", new { range = "6360000-6369999" });
        await staff.Submit($"/staff/accounts/{school.Account()}", "/enable", new { daily_limit = "100,000" }).Approved();
        await staff.Submit("/staff/rates", "/rates", new { from = "USD", to = "RWF", mid = "1400", margin = "2", max_age_hours = "1" })
            .Says("Nothing is done yet");
        var statement = new Upload("statement.csv", "transid,utilityref,amount\nT1,80000019,1000\n"u8.ToArray());
        var run = await staff.Submit("/staff/reconciliation", "/reconciliation", new { file = statement, from = "2020-03-02" })
            .Submit("/columns");
        await Eventually.Passes(async () => Assert.DoesNotContain("Matching:", (await staff.Open(run.Path).Says("Statement of")).Text));
    }

    private static async Task<InFlight> DieAtWorkAsync(Merchant shop, string email)
    {
        var storage = shop.Runner.Storage;
        await shop.Change(new { msisdn = "+255712000903" });
        await shop.GoLive();
        var secret = (await shop.Api.Post($"{Merchant.AppPath}rotate-webhook-secret/", new { overlap_hours = 1 })
            .Is(200))["webhook_secret"];
        var unbooked = Merchant.Notification(await shop.Issue());
        shop.Receiver.Answer(503);
        var webhook = await shop.Webhook(await shop.Collect(), "pending");
        var batch = await shop.Settle("unknown");
        await Task.Delay(TimeSpan.FromSeconds(2));
        await shop.Process.KillAsync();

        await storage.Get<Inbox>().StoreAsync(new Notification(
            storage.Get<Stamps>().Next(), Mode.Live, NotificationStep.Notification, Encoding.UTF8.GetBytes($"{unbooked}"), "req_recorded"));
        await storage.Get<Writer>().ChangeAsync(BookId.Suspense(Mode.Test).Partition, transaction =>
        {
            transaction.Start(new OpenCase(Mode.Test, CaseReason.PayoutContradiction, ReleasedDataTests.QueuedCase));
            return Task.CompletedTask;
        });
        return new(shop.Api.Key, secret, webhook["webhook_id"], batch["id"], unbooked["transid"], email);
    }
}
