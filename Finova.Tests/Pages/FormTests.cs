using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class FormTests : MerchantTest
{
    private const string NewBill = "/dashboard/lipa-numbers/new";

    [Fact]
    public async Task An_amount_is_taken_as_people_write_it()
    {
        var owner = await School.SignIn();

        foreach (var amount in new[] { "500,000", "500 000", "500,000/=", "TSh 500,000" })
        {
            var page = await owner.Await(NewBill, "St Marys").Submit("/new", new { name = "Fees", memo = amount, merchant_amount = amount })
                .Says("Pay TZS 502,500");
            await School.Bill(page.Path.Split('/')[^1]).Has(new { merchant_amount = "500000.00" });
        }
    }

    [Fact]
    public async Task A_refused_form_names_the_field_keeps_what_was_typed_and_can_be_corrected()
    {
        var owner = await School.SignIn();

        var page = await owner.Await(NewBill, "St Marys")
            .Submit("/new", new { name = "Term \"1\"", memo = "INV-7", merchant_amount = "500.000", expires_at = "2099-01-31" })
            .Says("Amount ", 400);

        var kept = page.Fields("/new");
        Assert.Equal(["Term \"1\"", "INV-7", "500.000", "2099-01-31"],
            "name memo merchant_amount expires_at".Split(' ').SelectMany(name => kept[name]));
        Assert.Equal("merchant_amount", Assert.Single(page.Html.QuerySelectorAll("[aria-invalid]")).GetAttribute("name"));
        await page.Submit("/new", new { merchant_amount = "500,000" }).Says("31 Jan 2099, 23:59");
        await Api.List("/v1/till-aliases/", 1);
    }

    [Fact]
    public async Task A_refused_form_never_shows_a_password_again()
    {
        var page = await new Browser(School.Runner.BaseUrl)
            .Submit("/login", "/login", new { email = "Nobody@School.test", password = "a wrong guess" });

        Assert.Equal(["Nobody@School.test"], page.Says("do not match", 401).Fields("/login")["email"]);
        Assert.DoesNotContain("a wrong guess", page.Html.DocumentElement.OuterHtml);
    }

    [Fact]
    public async Task A_double_click_issues_pays_refunds_and_switches_once()
    {
        var owner = await School.SignIn();

        var bill = await owner.Await(NewBill, "St Marys")
            .DoubleClick("/new", new { name = "Fees", memo = "INV-7", merchant_amount = "500,000" });
        await bill.DoubleClick("/pay").Says("The test payment is booked");
        var payment = (await Api.List("/v1/payments/", 1))[0];
        var page = await owner.Open($"/dashboard/payments/{payment["id"]}")
            .DoubleClick("/refund", new { amount = "1,000/=", reason = "Discount" });

        await Api.List("/v1/till-aliases/", 1);
        await School.Balance().Has(new { available = "499000.00", excess = "0.00" });
        page = await page.Says("The refund is made").DoubleClick("/mode", new { mode = "live" });
        Assert.Equal("Live", page.IsAt("/dashboard/payments").Html.QuerySelector("[aria-pressed=true]").TextContent);
    }

    [Fact]
    public async Task A_new_key_shows_once_and_has_only_the_ticked_scopes()
    {
        var owner = await School.SignIn();

        var made = await owner.Open("/dashboard/api-keys").DoubleClick("/api-keys", new { name = "Billing", env = "test" });

        await Api.As(made.Secret).Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);
        await Api.As(made.Secret).Get("/v1/payments/").Fails(403);
        var later = await owner.Await("/dashboard/api-keys", "Billing");
        Assert.Single(later.Rows, row => row.Contains("Billing"));
        Assert.DoesNotContain(made.Secret, later.Html.DocumentElement.OuterHtml);
    }

    [Fact]
    public async Task A_form_acts_in_the_mode_that_its_page_showed()
    {
        await School.SetKyc("approved");
        var owner = await School.SignIn();
        var form = await owner.Await(NewBill, "St Marys");
        await owner.SwitchTo("live");

        await form.Submit("/new", new { name = "Fees", memo = "INV-7", merchant_amount = "1000" }).Says("ready to be paid");

        await School.Test.List("/v1/till-aliases/", 1);
        Assert.Empty(await School.Live.List("/v1/till-aliases/"));
    }

    [Fact]
    public async Task A_form_with_another_browsers_token_does_nothing()
    {
        var (owner, other) = (await School.SignIn(), await School.SignIn());
        var form = await other.Open("/dashboard/apps");

        await owner.Send("/dashboard/apps", form.Fill("/apps", new { name = "Shop", app_id = "SHOP", callback_url = Receiver.Url }))
            .Says("had expired", 400);

        await Api.Get("/v1/apps/SHOP/").Fails(404);
    }

    [Fact]
    public async Task One_box_finds_a_number_a_transid_a_memo_or_a_phone_in_this_account_and_mode_alone()
    {
        await using var stranger = await Merchant.CreateAsync();
        var (owner, outsider, payment) = (await School.SignIn(), await stranger.SignIn(), await School.Collect());
        await School.Issue(new { memo = "OTHER-1" });

        foreach (var text in new[] { payment["alias"], payment["alias"].Insert(4, " "), payment["transid"], "INV-2026-00481", "inv-2026",
            "0787 000 001" })
        {
            var path = $"/dashboard/search?q={Uri.EscapeDataString(text)}";
            var found = await owner.Await(path, "Payments");
            Assert.NotNull(found.Html.QuerySelector($"a[href='/dashboard/payments/{payment["id"]}']"));
            Assert.DoesNotContain("OTHER-1", found.Text);
            await outsider.Open(path).Says("Nothing in test mode matches");
        }
        await owner.SwitchTo("live");
        await owner.Open($"/dashboard/search?q={payment["alias"]}").Says("Nothing in live mode matches");
    }
}
