using Deque.AxeCore.Commons;
using Finova.Tests.Products;
using Finova.Tests.Support;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Finova.Tests.Pages;

[Trait("Suite", "Tools")]
public sealed class ChromiumTests : IAsyncLifetime
{
    private readonly List<string> _faults = [];
    private IPlaywright _playwright;
    private IBrowser _chromium;
    private Merchant _school;

    private RunningApp Runner => _school.Runner;

    public async Task InitializeAsync()
    {
        var program = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Assert.True(program is not null, "Install chromium, and put it on the PATH.");
        _school = await Merchant.CreateAsync();
        _playwright = await Playwright.CreateAsync();
        _chromium = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Args = ["--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
    }

    public async Task DisposeAsync()
    {
        if (_chromium is not null) await _chromium.DisposeAsync();
        _playwright?.Dispose();
        if (_school is not null) await _school.DisposeAsync();
    }

    [Fact]
    public async Task A_merchant_goes_from_nothing_to_a_settled_live_payment()
    {
        var (person, staff, user) = (new Person(Runner), await Tab(await Runner.SignInStaff()), await Tab());

        await staff.GotoAsync("/staff/");
        await Send(staff, "Open account", ("Company name", "Kilimani Schools"));
        await Send(staff, "Add user", ("Email", person.Email), ("Temporary password", Person.Password));
        await Send(staff, "Yes, do it");
        await Expect(staff.GetByRole(AriaRole.Status)).ToContainTextAsync("They can now sign in");

        await user.GotoAsync("/");
        await Send(user, "Continue", ("Email", person.Email), ("Password", Person.Password));
        await Audit(user);
        await Send(user, "Save password", ("New password", Person.NewPassword), ("Repeat it", Person.NewPassword));
        await Audit(user);
        await Send(user, "Send code", ("Mobile number", $"0{person.Phone[4..]}"));
        await Audit(user);
        await Send(user, "Sign in", ("Code", await person.Code()));
        await Audit(user);

        await Go(user, "API Keys");
        await user.GetByLabel("Env").SelectOptionAsync("live");
        await Send(user, "Create key", ("Name", "Billing"));
        var api = Runner.Api.As(await user.Locator(".banner.good #secret").InnerTextAsync());
        await Audit(user);
        await Go(user, "Apps");
        await Send(user, "Create app", ("Name", "School fees"), ("App id", "SCHOOLFEES"),
            ("Callback URL (optional)", _school.Receiver.Url));
        await Go(user, "Entities");
        await Go(user, "New entity");
        await user.GetByLabel("Paid by").SelectOptionAsync("mobile_money");
        await user.GetByLabel("Schedule").SelectOptionAsync("manual");
        await Send(user, "Create entity", ("Entity id", "ST-MARYS"), ("Name", "Kilimani Primary"), ("Wallet number", "12"),
            ("Wallet", "MPESA"));
        await Audit(user);
        await Send(user, "Create entity", ("Wallet number", "0712 111 222"));
        await api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(403);

        await Go(staff, "KYC review");
        await Go(staff, "Kilimani Primary");
        await Send(staff, "Approve");
        await Audit(staff);
        await Send(staff, "Yes, do it");
        var second = await Tab(await Runner.SignInStaff());
        await second.GotoAsync("/staff/approvals");
        await second.GetByLabel("Approve Kilimani Primary").CheckAsync();
        await Audit(second);
        await Send(second, "Approve those ticked");
        await Send(second, "Yes, do it");

        var bill = await api.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201, "till_alias");
        var paid = Merchant.Notification(bill["alias"], new { amount = $"{bill.Number("expected_total"):0}" });
        await api.As(Runner.Sandbox["tips_live_token"]).Post("/webhooks/tips/", paid).Is(200);
        Assert.Contains(paid["transid"], (await _school.Receiver.Request()).Text);

        await Send(user, "Live");
        await Go(user, "Kilimani Primary");
        await Send(user, "Settle now");
        await Send(user, "Yes, do it");
        await Await(user, "h1", "TZS 500,000 Paid");
        await Go(user, "Payments");
        await Await(user, "main", "INV-2026-00481");
        await user.Locator("a[href^='/dashboard/payments/pay_']").ClickAsync();
        await Await(user, ".timeline", "Webhook delivered");
        await Await(user, ".timeline", "In a batch of TZS 500,000 Paid");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task No_page_has_a_serious_fault_for_axe_or_is_wider_than_a_phone()
    {
        var owner = await _school.SignIn();
        var tour = await Tour.CreateAsync(_school, owner);
        var (merchant, staff) = (await Tab(owner), await Tab((await (await Runner.SignInStaff()).SwitchTo("test")).Browser));
        await _school.Notify(Merchant.Notification("12345674"));
        // The steps of a first sign-in are audited on the way through them. Downloads are no pages.
        var pages = tour.Stops.Where(stop =>
            !stop.IsForm && !stop.Route.Contains("/login/") && !stop.Route.Contains("/export") && !stop.Route.Contains("/documents/")
            && !stop.Route.EndsWith("/volumes") && !stop.Route.EndsWith("/journal") && !stop.IsUnknownAddress
            && !stop.Route.Contains("/result.") && !stop.Route.Contains("/template."));

        foreach (var stop in pages)
        {
            var tab = stop.Allowed == "staff" ? staff : merchant;
            Assert.Equal(200, (await tab.GotoAsync(tour.PathOf(stop))).Status);
            await Audit(tab);
        }

        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task A_parent_goes_from_the_SMS_link_to_a_receipt_and_a_reader_decodes_both_codes()
    {
        await _school.RegisterWithTra();
        var (draft, bursar, phone) = (await _school.Draft(new { language = "sw" }), await Tab(await _school.SignIn()), await Tab());
        await bursar.GotoAsync($"/dashboard/invoices/{draft["id"]}");
        await bursar.Locator("form[action$='/send'] button").ClickAsync();

        await phone.GotoAsync((await _school.Messages(draft, 1))[0]["text"].Split(' ')[^1]);
        await Audit(phone);
        await phone.SetViewportSizeAsync(360, 640);
        var alias = (await _school.InvoiceHas(draft, new { status = "sent" }))["alias"];
        Assert.Equal((await _school.Bill(alias))["qr"], await Scan(phone.Locator("#tanqr")));

        await _school.Pay(alias);
        await Expect(phone.Locator("#tra")).ToBeVisibleAsync(new() { Timeout = 60_000 });
        var receipt = (await _school.InvoiceHas(draft, new { status = "fiscal_issued" })).At("fiscal_receipt");
        Assert.Equal(receipt["verification_url"], await Scan(phone.Locator("#tra")));
        await Expect(phone.GetByText(receipt["verification_code"])).ToBeVisibleAsync();
        await Audit(phone);
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task A_declined_card_is_tried_again_and_paid_and_the_browser_arrives_at_the_return_url()
    {
        await using var shop = await Receiver.StartAsync();
        var asked = new { channel = "card", email = "ada@example.com", alias = await _school.Issue(), return_url = $"{shop.Url}?cart=7" };
        var request = await _school.Api.Post("/v1/payment-requests/", asked).Is(201, "payment_request");
        var tab = await Tab();

        foreach (var (button, status) in new[] { ("Decline", "failed"), ("Pay", "succeeded") })
        {
            await tab.GotoAsync(request["next_action.url"]);
            await tab.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
            await Expect(tab).ToHaveURLAsync(
                $"{shop.Url}?cart=7&payment_request_id={request["id"]}&status={status}", new() { Timeout = 30000 });
        }

        Assert.Equal(2, shop.Requests.Count(visit => visit.Path == "/hook"));
        (await _school.Receiver.Request()).Json.Has(new { utilityref = asked.alias, status = "paid" });
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task A_bursar_uploads_a_file_watches_it_end_downloads_the_result_and_prints_slips_that_scan()
    {
        var bursar = await Tab(await _school.SignIn());
        var file = ImportFormTests.Csv("Jina,Maelezo,Ada\n"
            + string.Concat(Enumerable.Range(1, 16).Select(pupil => $"Zoë {pupil},T1,\"500,000\"\n")));
        await bursar.GotoAsync("/dashboard/lipa-numbers");
        await Go(bursar, "Imports");
        await bursar.GetByLabel("File", new() { Exact = true })
            .SetInputFilesAsync(new FilePayload { Name = file.Name, MimeType = "text/csv", Buffer = file.Content });
        await Send(bursar, "Preview");
        await Expect(bursar.Locator(".figures")).ToContainTextAsync("TZS 8,000,000");
        await Send(bursar, "Import 16 rows");
        await Expect(bursar.Locator("h1")).ToContainTextAsync("Completed", new() { Timeout = 60_000 });

        var download = await bursar.RunAndWaitForDownloadAsync(() => bursar.GetByText("Result as CSV").ClickAsync());
        var result = await File.ReadAllLinesAsync(await download.PathAsync());
        var first = (await _school.Api.List("/v1/till-aliases/", 16)).Single(bill => bill["name"] == "Zoë 1");
        Assert.Equal(17, result.Length);
        Assert.All(new[] { "Zoë 1", first["alias"] }, text => Assert.Contains(text, result[1]));

        await Go(bursar, "Print slips");
        Assert.Equal(first["qr"], await Scan(bursar.Locator(".slips img").First));
        var printed = System.Text.Encoding.Latin1.GetString(await bursar.PdfAsync(new() { PreferCSSPageSize = true }));
        Assert.Equal(2, System.Text.RegularExpressions.Regex.Count(printed, @"/Type /Page\b"));
        Assert.Empty(_faults);
    }

    private static async Task Go(IPage tab, string link)
    {
        await tab.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();
        await tab.WaitForLoadStateAsync();
    }

    private static async Task Send(IPage tab, string button, params (string Label, string Text)[] typed)
    {
        foreach (var (label, text) in typed) await tab.GetByLabel(label, new() { Exact = true }).FillAsync(text);
        await tab.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();
        await tab.WaitForLoadStateAsync();
    }

    private static Task Await(IPage tab, string selector, string text) => Eventually.Passes(async () =>
    {
        await tab.ReloadAsync();
        Assert.Contains(text, await tab.Locator(selector).InnerTextAsync());
    }, seconds: 30);

    private static async Task<string> Scan(ILocator picture)
    {
        var image = StbImageSharp.ImageResult.FromMemory(await picture.ScreenshotAsync(), StbImageSharp.ColorComponents.Grey);
        var pixels = new ZXing.RGBLuminanceSource(image.Data, image.Width, image.Height, ZXing.RGBLuminanceSource.BitmapFormat.Gray8);
        return new ZXing.BarcodeReaderGeneric { Options = { TryHarder = true, PossibleFormats = [ZXing.BarcodeFormat.QR_CODE] } }
            .Decode(pixels)?.Text;
    }

    private async Task<IPage> Tab(Browser signedIn = null)
    {
        var context = await _chromium.NewContextAsync(new() { BaseURL = Runner.BaseUrl.AbsoluteUri });
        if (signedIn is not null)
        {
            await context.AddCookiesAsync(
                signedIn.Cookies.Select(one => new Cookie { Name = one.Key, Value = one.Value, Url = Runner.BaseUrl.AbsoluteUri }));
        }

        var tab = await context.NewPageAsync();
        tab.PageError += (_, error) => _faults.Add($"{tab.Url}: {error}");
        return tab;
    }

    private async Task Audit(IPage tab)
    {
        // Run directly, since the Playwright binding opens a second tab for each audit, to join up frames that these pages lack.
        await tab.EvaluateAsync(new BundledAxeScriptProvider().GetScript());
        _faults.AddRange(await tab.EvaluateAsync<string[]>("""
            async () => {
              const { passes, violations } = await axe.run({ resultTypes: ["violations"] });
              if (!passes.length) throw new Error("axe checked nothing.");
              return violations.filter(fault => ["serious", "critical"].includes(fault.impact))
                .map(fault => `${location.href}: ${fault.id} at ${fault.nodes[0].html}`);
            }
            """));
        await tab.SetViewportSizeAsync(360, 800);
        if (await tab.EvaluateAsync<int>("document.documentElement.scrollWidth") is > 360 and var width)
            _faults.Add($"{tab.Url} is {width} pixels wide.");
        await tab.SetViewportSizeAsync(1280, 720);
    }
}
