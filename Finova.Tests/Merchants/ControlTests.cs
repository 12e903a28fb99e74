using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Pages;
using Finova.Tests.Products;
using Finova.Tests.Support;

namespace Finova.Tests.Merchants;

/// <summary>What stops a merchant, and what stops a thief inside one.</summary>
public sealed class ControlTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    private const string Settlements = "/v1/settlements/";

    private static readonly object StMarys = new { entity_id = "ST-MARYS" }, NewWallet = new { msisdn = "+255712999888" };

    private string Account => $"/staff/accounts/{School.Account()}";

    [Fact]
    public async Task A_payout_to_a_changed_destination_waits_a_day_and_the_change_is_on_record()
    {
        await School.GoLive();
        await School.Pay(await School.Issue());
        var owner = await School.SignIn();
        await owner.Submit("/dashboard/verification/ST-MARYS", "/ST-MARYS", new { item = "destination", file = KycTests.Pdf });
        await School.Runner.AdvanceAsync(TimeSpan.FromMinutes(11));

        var form = await owner.Open("/dashboard/entities/ST-MARYS/edit");
        Assert.Equal(303, (await owner.Send(form.Path, form.Fill("/edit", new { payout_min_amount = "20,000" }))).Status);
        form = await owner.Open(form.Path);
        Assert.True((await owner.Send(form.Path, form.Fill("/edit", NewWallet))).WantsCode);
        var saved = await form.Submit("/edit", NewWallet).Says("The entity is saved");
        await owner.Open("/dashboard/verification/ST-MARYS").Says("for an earlier destination");
        await School.SetKyc("approved");

        var path = $"{Settlements}{(await Api.Post(Settlements, StMarys).Is(201))["settlement.id"]}/";
        await Eventually.Passes(() => Api.Get(path).Is(200, "settlement").Has(new { status = "pending", waiting_for = "cooling_off" }));
        await (await School.Runner.SignInStaff()).Open("/staff/payouts").Says("Waiting because the destination is new");
        await School.Runner.AdvanceAsync(TimeSpan.FromHours(24));
        await Eventually.Passes(() => Api.Get(path).Is(200, "settlement").Has(new { status = "paid" }));

        var change = (await Api.List($"/v1/activity/?entity_id=ST-MARYS&actor={owner.Person.Email}"))[0];
        change.Has(new { action = "entity.updated", @object = "ST-MARYS" }).At("changes.msisdn")
            .Has(new { from = "+255712111222", to = "+255712999888" });
        var audit = await School.Runner.Storage.Get<AuditLog>().FindAsync(change["request_id"]);
        Assert.Equal((owner.Person.Email, Mode.Live), (audit.Actor, audit.Mode));
        Assert.Contains("Test mode", saved.Html.Body.TextContent);
    }

    [Fact]
    public async Task An_owner_stops_a_change_and_the_old_destination_then_needs_no_wait()
    {
        await School.GoLive();
        await Api.Patch(Merchant.EntityPath, NewWallet).Is(200);
        await School.SetKyc("approved");
        await Api.Patch(Merchant.EntityPath, new { msisdn = "+255712999777" }).Is(200);

        await (await School.SignIn()).Submit("/dashboard/entities/ST-MARYS", "/stop-change").Says("The change is stopped");

        await School.SetKyc("approved");
        await Api.Get(Merchant.EntityPath).Is(200, "entity").Has(new { msisdn = "+255712111222", cooling_off_until = (string)null });
    }

    [Fact]
    public async Task A_pause_stops_bills_validations_and_payouts_but_money_that_comes_is_booked()
    {
        await School.GoLive();
        var (alias, invoice, staff) = (await School.Issue(), await School.SentInvoice(), await School.Runner.SignInStaff());

        await staff.Submit(Account, "/pause", new { collections = "true", note = "Suspected mule" }).Says("It is paused");
        await staff.Submit(Account, "/pause", new { payouts = "true", note = "Suspected mule" }).Says("Collections and payouts are paused");

        await Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(403, "account_suspended");
        await School.Tips.Post("/webhooks/tips/validation/", Merchant.Notification(alias)).Is(200).Has(new { result = "FAILED" });
        await new Browser(School.Runner.BaseUrl).Open($"{new Uri(invoice["short_url"]).AbsolutePath}?lang=en").Says("Payments are paused");
        await School.Pay(alias);
        var path = $"{Settlements}{(await Api.Post(Settlements, StMarys).Is(201))["settlement.id"]}/";
        await Eventually.Passes(() => Api.Get(path).Is(200, "settlement").Has(new { waiting_for = "staff" }));
        var owner = await School.SignIn();
        Assert.DoesNotContain("mule", (await owner.Open("/dashboard/").Says("are paused")).Text
            + (await owner.Open("/dashboard/activity").Says("Account paused")).Text);
        await staff.Submit(Account, "/close", new { note = "Gone" }).Says("still has TZS 500,000", 400);

        await staff.Submit(Account, "/resume").Approved();
        await Eventually.Passes(() => Api.Get(path).Is(200, "settlement").Has(new { status = "paid" }));
        await staff.Submit(Account, "/close", new { note = "Gone" }).Says("It is closed");
        await Api.Get(path).Fails(401);
    }

    [Fact]
    public async Task Removing_a_developer_revokes_their_keys_and_those_that_the_keys_made()
    {
        var (owner, developer) = (await School.SignIn(), await School.SignIn(Role.Developer));
        var theirs = Api.As((await developer.Submit("/dashboard/api-keys", "/api-keys",
            new { name = "Mine", env = "live", scopes = "api_keys:write" })).Secret);
        var made = await theirs.Post("/v1/api-keys/", new { name = "Hidden", env = "live", scopes = "api_keys:write".Split() }).Is(201);
        await Eventually.Passes(async () =>
            Assert.Contains(await owner.Person.Messages(), text => text.Contains($"live API key was made by {developer.Person.Email}")));
        await School.Runner.AdvanceAsync(TimeSpan.FromMinutes(11));

        await owner.Submit("/dashboard/team", $"{developer.Person.Id}/remove").Says("2 keys revoked");

        await Api.As(made["key"]).Post("/v1/api-keys/").Fails(401);
        await School.Live.Get("/v1/apps/").Is(200);
    }

    [Fact]
    public async Task A_key_expires_and_cannot_make_one_that_outlives_it_or_be_replayed_a_wider_one()
    {
        var now = DateTimeOffset.Parse((await School.Runner.Api.Post("/sandbox/clock/", new { advance_seconds = 1 }).Is(200))["now"]);
        var body = JsonData.Of(new { name = "Brief", env = "test", scopes = "api_keys:write".Split() });
        var brief = Api.As((await Api.Post("/v1/api-keys/", body.With(new { expires_at = now.AddHours(1) })).Is(201))["key"]);
        var wide = body.With(new { scopes = "settlements:write".Split() });
        await Api.Idempotent("wide").Post("/v1/api-keys/", wide).Is(201);

        await brief.Post("/v1/api-keys/", body.With(new { expires_at = now.AddHours(2) })).Fails(403, "outlives_its_maker");
        await brief.Idempotent("wide").Post("/v1/api-keys/", wide).Fails(403, "insufficient_scope");
        await School.Runner.AdvanceAsync(TimeSpan.FromHours(1));
        await brief.Post("/v1/api-keys/", body).Fails(401);
    }

    [Fact]
    public async Task A_secret_from_test_mode_needs_rotation_once_live_and_is_no_longer_replayed_to_a_test_key()
    {
        const string Rotate = $"{Merchant.AppPath}rotate-webhook-secret/";
        await School.Test.Idempotent("once").Post(Rotate).Is(200, "app").Has(new { secret_needs_rotation = false });
        await School.GoLive();

        await Api.Get(Merchant.AppPath).Is(200, "app").Has(new { secret_needs_rotation = true });
        await (await School.SignIn()).Open("/dashboard/").Says("needs a new signing secret");
        await School.Test.Idempotent("once").Post(Rotate).Fails(403, "live_key_required");
        await Api.Post(Rotate).Is(200, "app").Has(new { secret_needs_rotation = false });
        Assert.DoesNotContain("whsec_", string.Concat(await Api.List("/v1/activity/")));
    }

    [Fact]
    public async Task Budgets_are_refused_by_name_and_start_again_each_day()
    {
        var staff = await School.Runner.SignInStaff();
        await staff.Submit(Account, "/budgets", new { entities = "1", apps = "1", test_numbers = "2", sms = "0" })
            .Says("budgets are saved");

        await School.Issue();
        await School.Issue();
        Assert.Contains("test_numbers", (await Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(403, "budget_exceeded"))["error"]);
        await Api.Post(Merchant.EntitiesPath, Merchant.EntityBody(new { entity_id = "B" })).Fails(403, "budget_exceeded");
        await Api.Post("/v1/apps/", School.AppBody(new { app_id = "B" })).Fails(403, "budget_exceeded");
        await School.Runner.AdvanceAsync(TimeSpan.FromDays(1));
        await School.Issue();

        await School.GoLive();
        var invoice = (await School.SentInvoice())["id"];
        await Api.Post($"/v1/invoices/{invoice}/send/", new { channel = "sms" }).Is(200);
        await Eventually.Passes(async () =>
            Assert.Contains("daily budget of 0 for sms", $"{await Api.Get($"/v1/invoices/{invoice}/").Is(200)}"));
    }

    [Fact]
    public async Task A_flood_of_warnings_is_merged()
    {
        var owner = await Person.CreateAsync(School);
        for (var change = 0; change < 8; change++) await Api.Patch(Merchant.EntityPath, new { msisdn = $"+25571299900{change}" }).Is(200);
        await Eventually.Passes(async () =>
        {
            var jobs = await School.Runner.Storage.Get<IStore>().ReadRangeAsync(School.Account().Partition, KeyRange.Prefix("job:"), 100);
            Assert.DoesNotContain(jobs, job => job.Json.Contains("tell_owners"));
        });

        await School.Runner.AdvanceAsync(TimeSpan.FromMinutes(16));

        await Eventually.Passes(async () => Assert.Contains("(5), a payout destination among them", (await owner.Messages())[0]));
        Assert.Equal(4, (await owner.Messages()).Length);
    }

    [Fact]
    public async Task A_new_document_on_the_directors_goes_to_review_and_requeues_a_rejected_entity()
    {
        await School.SetKyc("rejected");

        await (await School.SignIn()).Submit("/dashboard/verification", "/verification", new { item = "directors", file = KycTests.Pdf });

        await Api.Get(Merchant.EntityPath).Is(200, "entity").Has(new { kyc_status = "pending" });
        var queue = await (await School.Runner.SignInStaff()).Open("/staff/kyc").Says("new documents on its owners or directors");
        Assert.DoesNotContain("new documents", (await queue.Submit($"{School.Account()}/company/reviewed").Says("marked as reviewed"))
            .Text);
    }

    [Fact]
    public async Task A_common_password_is_refused_a_temporary_one_lapses_and_a_stranger_cannot_lock_out_a_known_browser()
    {
        var (owner, newcomer) = (await School.SignIn(), await Person.CreateAsync(School, isNew: true));
        foreach (var password in new[] { "password123", "1234567890", "qwertyuiop", "Tanzania2026", "iloveyou123" })
            await owner.Submit("/dashboard/team", "/team", new { email = "new@school.test", password }).Says("is too common", 400);

        for (var guess = 0; guess < 5; guess++) await owner.Person.Start("not the password");
        await owner.Person.Start().Says("Too many wrong passwords", 429);
        await owner.Submit("/profile", "/logout");
        await owner.Open("/dashboard/payments?has_excess=true")
            .Submit("/login", new { email = owner.Person.Email, password = Person.Password }).IsAt("/login/code");
        await owner.Submit("/login/code", "/login/code", new { code = await owner.Person.Code() })
            .IsAt("/dashboard/payments?has_excess=true");

        await School.Runner.AdvanceAsync(TimeSpan.FromHours(72));
        await newcomer.Start().Says("has lapsed", 401);
    }

    [Fact]
    public async Task What_a_stranger_leaves_is_removed_and_a_wrong_password_is_audited_under_its_user()
    {
        var (store, audit) = ((MemoryStore)School.Runner.Storage.Get<IStore>(), School.Runner.Storage.Get<AuditLog>());
        var (stranger, user) = (new Person(School.Runner), await Person.CreateAsync(School));
        var (unsigned, wrong) = ((await stranger.Start()).Header("X-Request-Id"),
            (await user.Start("not the password")).Header("X-Request-Id"));
        var page = await new Browser(School.Runner.BaseUrl).Open(new Uri((await School.SentInvoice())["short_url"]).AbsolutePath);

        await Eventually.Passes(async () => Assert.Equal("/pay/[secret]", (await audit.FindAsync(page.Header("X-Request-Id")))?.Path));
        Assert.NotNull(await audit.FindAsync(unsigned));
        Assert.DoesNotContain(User.PartitionOf(stranger.Id), store.Partitions());
        Assert.Contains(store.Partitions().SelectMany(store.Rows), row => row.Key.StartsWith("stranger:"));
        await School.Runner.AdvanceAsync(TimeSpan.FromDays(15));
        await audit.PurgeAsync();

        Assert.DoesNotContain(store.Partitions().SelectMany(store.Rows), row => row.Key.StartsWith("stranger:"));
        Assert.Null(await audit.FindAsync(unsigned));
        Assert.Equal(user.Email, (await audit.FindAsync(wrong)).Actor);
    }

    [Fact]
    public async Task One_address_is_throttled_before_any_password_is_looked_at()
    {
        await using var runner = await MemoryRunner.StartAsync(("Finova__RateLimit__UnsignedPerMinute", "2"));

        await new Person(runner).Start().Says("do not match", 401);
        await new Person(runner).Start().Says("do not match", 401);
        await new Person(runner).Start().Says("from your address", 429);
    }
}
