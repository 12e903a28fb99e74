using Finova.Core.Merchants;
using Finova.Tests.Ledger;
using Finova.Tests.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

/// <summary>A page or form, and who may use it.</summary>
/// <param name="Route">As in the route table, without constraints.</param>
/// <param name="Id">Fills the route's <c>{id}</c>.</param>
/// <param name="Typed">What makes the form work.</param>
public sealed record Stop(string Route, string Allowed, string Id = null, object Typed = null)
{
    public bool IsForm => Route.StartsWith("POST ");

    public bool IsUnknownAddress => Route.EndsWith("{**unknown}");
}

/// <summary>An account with one of everything, named in markup wherever it can be, and every page and form that leads to them.</summary>
public sealed class Tour
{
    public const string Markup = "<script>alert(1)</script>\"><b id=injected>";
    public const string Everyone = "out password phone code viewer developer owner staff";
    public const string Team = "viewer developer owner", Makers = "developer owner", App = "CANTEEN";
    private const string Users = "viewer developer owner staff", Entity = FailedPayouts.Entity;

    private string _account, _document;

    public Stop[] Stops { get; private set; }

    public static async Task<Tour> CreateAsync(Merchant school, Browser owner)
    {
        var failed = await FailedPayouts.CreateAsync(school);
        await school.Live.Patch($"/v1/apps/{App}/", new { name = Markup }).Is(200);
        await school.Live.Patch($"/v1/apps/{App}/entities/{Entity}/", new { name = Markup, legal_name = Markup, address = Markup }).Is(200);
        await school.Entity(new { entity_id = "REDIRECTED" });
        await school.SetKyc("approved", "REDIRECTED");
        await school.Live.Patch($"{Merchant.EntitiesPath}REDIRECTED/", new { msisdn = "+255712999888" }).Is(200);
        var alias = await school.Issue(new { app_id = App, entity_id = Entity, name = Markup, memo = Markup });
        var payment = await school.Pay(alias, "600000");
        var webhook = (await school.Webhook(payment, "skipped"))["webhook_id"];
        var key = (await school.Api.Post("/v1/api-keys/", new { name = Markup, env = "test", scopes = "apps:read".Split() })
            .Is(201))["api_key.id"];
        var member = await Person.CreateAsync(school, Role.Viewer, isNew: true);
        var uploaded = await owner.Submit(
            "/dashboard/verification", "/verification", new { file = KycTests.Pdf with { Name = "<b id=injected>.pdf" } });
        var endpoint = await school.Api.Post(
            "/v1/webhook-endpoints/", new { app_id = App, url = school.Receiver.Url, events = "refund.*".Split() }).Is(201);
        var asked = await school.Issue(new { app_id = App, entity_id = Entity, name = Markup });
        var card = await school.Api.Post(RequestSteps.Path, new { channel = "card", alias = asked, email = "payer@example.com" }).Is(201);
        var incomplete = await school.AskFor(asked, null);
        var statement = await (await school.Runner.SignInStaff()).SwitchTo("test");
        statement = await statement.Browser.Submit("/staff/reconciliation", "/reconciliation", new
        {
            file = new Upload("<b id=injected>.csv", "transid,alias,amount,<b id=injected>\n<b id=injected>,1,1,"u8.ToArray()),
            from = "2020-03-02",
        });
        if (statement.Path.EndsWith("/columns")) statement = await statement.Submit("/columns");
        return new Tour
        {
            _account = school.Account().Value,
            _document = uploaded.Link(".pdf").Split('/')[^1],
            Stops =
            [
                .. SigningIn(),
                .. Money(alias, await school.Issue(new { app_id = App, entity_id = Entity }), payment["id"], webhook, failed.Batches),
                .. Requests(asked, card.At("payment_request"), incomplete["id"]),
                .. await CorrectionsAsync(school),
                .. await BillingTour.CreateAsync(school),
                .. await TransferTour.CreateAsync(school),
                .. Downloads(failed.Batches[0], await school.Imported(Files.OneBill, $"/v1/imports/?app_id={App}&entity_id={Entity}")),
                .. await ImportsAsync(owner),
                .. Endpoints(endpoint["webhook_endpoint.id"], school.Receiver.Url),
                .. Setup(key, member.Id, school.Receiver.Url), .. Console(member.Id, failed.Refunds[0]),
                .. Reconciliation(statement.Path.Split('/')[^1]),
            ],
        };
    }

    public string PathOf(Stop stop) =>
        stop.Route.Split(' ')[1].Replace("{id}", stop.Id).Replace("{account}", _account).Replace("{document}", _document)
        .Replace("{from}/{to}", "RWF/USD").Replace("{mode}", "test")
        .Replace("{subject}", "company").Replace("{item}", "vat")
        .Replace("/export", $"/export?entity_id={stop.Id}").Replace("/search", $"/search?q={Uri.EscapeDataString(Markup)}");

    private static async Task<Stop[]> CorrectionsAsync(Merchant school)
    {
        var ours = new { app_id = App, entity_id = Entity };
        var (first, alias) = (await school.Issue(ours), await school.Issue(ours));
        var overpaid = (await school.Pay(first, "503000"))["id"];
        var cash = (await school.Api.Post("/v1/payments/manual/",
            new { alias = await school.Issue(ours), amount = "1000", method = "cash" })
            .Is(201))["payment.id"];
        var invoice = (await school.SentInvoice(ours))["id"];
        await school.Api.Post($"/v1/invoices/{invoice}/credit-notes/", new { amount = "1", reason = Markup }).Is(201);
        return
        [
            new("POST /dashboard/lipa-numbers/{id}/edit", Makers, alias, new { merchant_amount = "600,000", reason = Markup }),
            new("POST /dashboard/lipa-numbers/{id}/reactivate", Makers, alias),
            new("POST /dashboard/payments/{id}/apply-excess", Makers, overpaid, new { alias }),
            new("POST /dashboard/payments/{id}/move", Makers, cash, new { alias, reason = Markup }),
            new("POST /dashboard/payments/{id}/reverse", Makers, cash, new { reason = Markup }),
            new("POST /dashboard/invoices/{id}/credit", Makers, invoice, new { amount = "1,000", reason = Markup }),
            new("GET /dashboard/invoices/{id}/credit-notes", Team, invoice),
            new("POST /dashboard/invoices/{id}/defer", Makers, invoice, new { due_on = "2999-01-01" }),
        ];
    }

    private static Stop[] SigningIn() =>
    [
        new("GET /", Everyone), new("GET /login", Everyone), new("POST /login", Everyone),
        new("GET /login/password", "password"), new("POST /login/password", "password"),
        new("GET /login/phone", "phone code"), new("POST /login/phone", "phone code"),
        new("GET /login/code", "code"), new("POST /login/code", "code"), new("POST /login/code/resend", "code"),
        new("POST /logout", $"password phone code {Users}"), new("GET /profile", Users), new("POST /profile", Users),
        new("POST /mode", Users),
        new("GET /dashboard/{**unknown}", Users), new("GET /staff/{**unknown}", Users),
    ];

    private static Stop[] Money(string alias, string unpaid, string payment, string webhook, string[] batches) =>
    [
        new("GET /dashboard/", Team), new("GET /dashboard/search", Team), new("GET /dashboard/export", Team, Entity),
        new("GET /dashboard/lipa-numbers", Team), new("GET /dashboard/lipa-numbers/new", Makers),
        new("GET /dashboard/lipa-numbers/{id}", Team, alias),
        new("POST /dashboard/lipa-numbers/new", Makers, Entity,
            new { entity_id = Entity, name = "Fees", memo = "INV-7", merchant_amount = "1,000" }),
        new("POST /dashboard/lipa-numbers/{id}/pay", Makers, alias, new { amount = "1,000" }),
        new("POST /dashboard/lipa-numbers/{id}/deactivate", Makers, unpaid),
        new("GET /dashboard/payments", Team), new("GET /dashboard/payments/{id}", Team, payment),
        new("POST /dashboard/payments/{id}/refund", Makers, payment, new { amount = "1,000", reason = "Discount" }),
        new("POST /dashboard/payments/{id}/accept-excess", Makers, payment),
        new("GET /dashboard/webhooks/", Team), new("GET /dashboard/webhooks/{id}", Team, webhook),
        new("POST /dashboard/webhooks/{id}/resend", Makers, webhook),
        new("GET /dashboard/settlements", Team), new("GET /dashboard/settlements/{id}", Team, batches[0]),
        new("POST /dashboard/settlements/{id}/retry", Makers, batches[0]),
        new("POST /dashboard/settlements/{id}/cancel", Makers, batches[1]),
        new("GET /dashboard/entities/{id}/ledger", Team, Entity),
        new("POST /dashboard/entities/{id}/chargeback", Makers, Entity, new { amount = "1,000", reason = "Disputed", transid = "" }),
        new("POST /dashboard/entities/{id}/settle", Makers, Entity),
    ];

    private static Stop[] Downloads(string batch, string import) =>
    [
        new("GET /dashboard/payments/export", Team), new("GET /dashboard/lipa-numbers/export", Team),
        new("GET /dashboard/settlements/{id}/export", Team, batch),
        new("GET /dashboard/settlements/export", Team), new("GET /dashboard/refunds", Team),
        new("GET /dashboard/statements", Team), new("GET /dashboard/statements/export", Team, Entity),
        new("GET /dashboard/imports/{id}/result.csv", Makers, import), new("GET /dashboard/imports/{id}/result.xlsx", Makers, import),
    ];

    private static Stop[] Requests(string alias, JsonData card, string incomplete) =>
    [
        new("GET /checkout/{id}", Everyone, card["reference"]), new("POST /checkout/{id}", Everyone, card["reference"]),
        new("GET /checkout/{id}/return", Everyone, card["reference"]),
        new("GET /dashboard/requests", Team), new("GET /dashboard/requests/{id}", Team, card["id"]),
        new("POST /dashboard/requests/{id}/complete", Makers, incomplete, new { phone = RequestSteps.NeverAnswers }),
        new("POST /dashboard/requests/{id}/cancel", Makers, card["id"]),
        new("POST /dashboard/lipa-numbers/{id}/request", Makers, alias,
            new { channel = "mobile_money", phone = RequestSteps.NeverAnswers }),
        new("POST /dashboard/lipa-numbers/{id}/manual", Makers, alias, new { amount = "1,000", method = "cash" }),
    ];

    private static async Task<Stop[]> ImportsAsync(Browser owner)
    {
        var quoted = $"\"{Markup.Replace("\"", "\"\"")}\"";
        var file = ImportFormTests.Csv(
            $"name,memo,amount\n{quoted},Imported,1000\nBad,Row,{quoted}\n") with
        { Name = "<b id=injected>.csv" };
        var preview = await owner.Submit("/dashboard/imports", "/imports", new { entity_id = Entity, file });
        var done = await owner.Await((await preview.Submit(preview.Path)).Path, "Completed");
        var (upload, import) = (preview.Path.Split('/')[^1], done.Path.Split('/')[^1]);
        return
        [
            new("GET /dashboard/imports", Team), new("POST /dashboard/imports", Makers, Entity, new { entity_id = Entity, file }),
            new("GET /dashboard/imports/template.xlsx", Team),
            new("GET /dashboard/imports/previews/{id}", Makers, upload),
            new("POST /dashboard/imports/previews/{id}", Makers, upload,
                new { plan = (await owner.Open(preview.Path)).Fields(preview.Path)["plan"].Single() }),
            new("POST /dashboard/imports/previews/{id}/links", Makers, upload),
            new("POST /dashboard/imports/previews/{id}/columns", Makers,
                (await owner.Submit("/dashboard/imports", "/imports", new { entity_id = Entity, file })).Path.Split('/')[^1]),
            new("GET /dashboard/imports/{id}", Team, import), new("GET /dashboard/imports/{id}/slips", Team, import),
        ];
    }

    private static Stop[] Endpoints(string id, string url) =>
    [
        new("GET /dashboard/webhooks/endpoints", Team),
        new("POST /dashboard/webhooks/endpoints", Makers, App, new { app_id = App, url, events = "settlement.*" }),
        new("POST /dashboard/webhooks/endpoints/{id}/status", Makers, id, new { status = "disabled" }),
        new("POST /dashboard/webhooks/endpoints/{id}/rotate", Makers, id),
        new("POST /dashboard/webhooks/endpoints/{id}/delete", Makers, id),
    ];

    private static Stop[] Setup(string key, string member, string url) =>
    [
        new("GET /dashboard/entities", Team), new("GET /dashboard/entities/{id}", Team, Entity),
        new("GET /dashboard/new-entity", Makers), new("GET /dashboard/entities/{id}/edit", Makers, Entity),
        new("POST /dashboard/new-entity", Makers, App,
            new { app_id = App, entity_id = "NEW", name = "New", settlement_method = "mobile_money", msisdn = "0712 000 001",
                mobile_provider = "MPESA" }),
        new("POST /dashboard/entities/{id}/edit", Makers, Entity, new { name = "St Annes" }),
        new("POST /dashboard/entities/{id}/stop-change", "owner", "REDIRECTED"),
        new("GET /dashboard/apps", Team), new("GET /dashboard/apps/{id}", Team, App),
        new("POST /dashboard/apps", Makers, null, new { app_id = "SHOP", name = "Shop", callback_url = url }),
        new("POST /dashboard/apps/{id}/edit", Makers, App, new { name = "Canteen", callback_url = url }),
        new("POST /dashboard/apps/{id}/test-url", Makers, App, new { test_callback_url = url }),
        new("POST /dashboard/apps/{id}/rotate", Makers, App, new { overlap_hours = "0" }),
        new("POST /dashboard/apps/{id}/recover", Makers, App, new { since = $"{DateTime.UtcNow.AddDays(-1):yyyy-MM-dd}" }),
        new("GET /dashboard/api-keys", Team), new("POST /dashboard/api-keys/{id}/revoke", Makers, key),
        new("POST /dashboard/api-keys", Makers, null, new { name = "Billing", env = "live", scopes = "apps:read" }),
        new("GET /dashboard/team", Team), new("GET /dashboard/activity", "owner"),
        new("POST /dashboard/team", "owner", null,
            new { email = $"{Guid.NewGuid():N}@School.test", role = "viewer", password = Person.Password }),
        new("POST /dashboard/team/{id}/role", "owner", member, new { role = "developer" }),
        new("POST /dashboard/team/{id}/remove", "owner", member),
        new("GET /dashboard/verification", Team), new("GET /dashboard/verification/{id}", Team, Entity),
        new("POST /dashboard/verification", "owner", null, new { item = "tin", file = KycTests.Pdf }),
        new("POST /dashboard/verification/{id}", "owner", Entity, new { item = "sample", file = KycTests.Pdf }),
        new("GET /dashboard/documents/{document}", "owner", "the document"),
    ];

    private static IEnumerable<Stop> Console(string member, string payout) =>
    [
        .. Staff("GET /staff/", null, "", "kyc", "exceptions", "payouts", "numbers", "trial-balance", "audit", "approvals"),
        .. Staff("GET /staff/", null, "search", "position", "position/volumes"),
        .. Staff("GET /staff/position/books/{id}", "platform-test-000000000000", "", "/journal"),
        .. Staff("POST /staff/position/{mode}/", null, "count", "explain", "costs", "costs/reverse", "withdraw"),
        .. Staff("GET /staff/", Entity, "accounts/{account}", "accounts/{account}/documents/{document}", "kyc/{account}/{id}"),
        .. Staff("POST /staff/", null, "accounts", "numbers", "payouts/hold", "payouts/release"),
        .. Staff("POST /staff/accounts/{account}/", member, "terms", "users", "users/{id}/reset", "users/{id}/role", "users/{id}/remove"),
        .. Staff("POST /staff/accounts/{account}/", null, "rename", "budgets", "pause", "resume", "close", "revoke-keys"),
        .. Staff("POST /staff/", null, "approvals/approve", "approvals/decline", "kyc/{account}/company/reviewed"),
        .. Staff("POST /staff/accounts/{account}/", payout, "chargebacks/{id}/reverse"),
        .. Staff("POST /staff/kyc/{account}/{id}/", Entity, "approve", "reject", "tick/{subject}/{item}"),
        .. Staff("POST /staff/exceptions/{mode}/{id}/", payout, "assign", "refund", "book", "dismiss", "no-second-payment"),
        .. Staff("POST /staff/payouts/{mode}/{account}/{id}/", payout, "retry", "cancel", "unfreeze", "confirm-paid", "conclude", "direct",
            "clear"),
    ];

    private static IEnumerable<Stop> Reconciliation(string id) =>
    [
        .. Staff("GET /staff/reconciliation", id, "", "/{mode}/{id}", "/{mode}/{id}/columns"),
        .. Staff("POST /staff/reconciliation", id, "", "/{mode}/{id}/columns", "/{mode}/{id}/book/{row}"),
    ];

    public static IEnumerable<Stop> Staff(string prefix, string id, params string[] routes) =>
        routes.Select(route => new Stop(prefix + route, "staff", id));
}
