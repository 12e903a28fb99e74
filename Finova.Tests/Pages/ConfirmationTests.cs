using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class ConfirmationTests : MerchantTest
{
    [Fact]
    public async Task A_change_shows_its_effect_does_nothing_until_confirmed_and_enters_the_history()
    {
        var alias = await School.Issue();
        await School.Pay(alias, "200000");
        var page = await (await School.SignIn()).Open($"/dashboard/lipa-numbers/{alias}");

        var asked = await page.Browser.Send($"{page.Path}/edit",
            page.Fill("/edit", new { merchant_amount = "300,000", reason = "Bursary" }));

        asked.Says("Due goes from TZS 302,500 to TZS 101,500");
        await School.Bill(alias).Has(new { merchant_amount = "500000.00" });
        (await asked.Submit("/edit")).Says("Amount changed from TZS 500,000 to TZS 300,000.").Says("· Bursary");
    }

    [Fact]
    public async Task The_second_of_two_people_to_refund_one_excess_is_told_what_changed()
    {
        var payment = await School.Pay(await School.Issue(), "600000");
        var path = $"/dashboard/payments/{payment["id"]}";
        var (first, second) = (await (await School.SignIn()).Open(path), await (await School.SignIn()).Open(path));
        var asked = await second.Browser.Send($"{path}/refund", second.Fill("/refund", new { reason = "Overpaid" }));

        await first.Submit("/refund", new { reason = "Overpaid" }).Says("The refund is made.");

        await asked.Submit("/refund").Says("Excess goes from TZS 97,500 to TZS 0", 409);
        await second.Submit("/refund", new { reason = "Overpaid" }).Says("Nothing was done.", 409);
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task An_entity_form_does_not_put_back_a_destination_that_a_colleague_changed()
    {
        var form = await (await School.SignIn()).Open("/dashboard/entities/ST-MARYS/edit");
        await Api.Patch(Merchant.EntityPath, new { msisdn = "0754000333" }).Is(200);

        var refused = await form.Submit("/edit", new { name = "St Mary" }).Says("Destination goes from", 409);

        Assert.Equal(["+255754000333"], refused.Fields("/edit")["msisdn"]);
    }

    [Theory]
    [InlineData("Tuition", "2000", "Total goes from")]
    [InlineData("Boarding", "1000", "Wording goes from")]
    public async Task A_draft_form_does_not_put_back_lines_that_a_colleague_changed(string description, string price, string told)
    {
        var owner = await School.SignIn();
        var draft = await owner.Await("/dashboard/invoices/new", "St Marys").Submit("/new", Line("Tuition", "1000"));
        var form = await owner.Open(draft.Link("Edit"));
        await owner.Submit(form.Path, "/edit", Line(description, price));

        var refused = await form.Submit("/edit", new { due_on = "2099-01-31" }).Says(told, 409);

        Assert.Equal([description], refused.Fields("/edit")["items[0].description"]);

        static Dictionary<string, object> Line(string description, string price) => new()
        {
            ["customer.name"] = "Asha",
            ["customer.phone"] = "0712000001",
            ["items[0].description"] = description,
            ["items[0].unit_price"] = price,
            ["items[0].tax_code"] = "E",
        };
    }

    [Fact]
    public async Task A_reminder_is_not_sent_to_more_phones_than_were_shown()
    {
        await School.Issue(new { phone = "0712000071" });
        var page = await (await School.SignIn()).Await("/dashboard/who-owes", "Text them");
        const string Remind = "/dashboard/who-owes/remind";
        var asked = await page.Browser.Send(Remind, page.Fill(Remind)).Says("each of 1 phone.");
        await School.Issue(new { phone = "0712000072" });

        await asked.Submit(Remind).Says("2 phones, not 1", 409).Submit(Remind).Says("The texts are on their way");
    }

    [Fact]
    public async Task Settling_now_names_the_destination_and_cuts_nothing_until_confirmed()
    {
        await School.Pay(await School.Issue());
        var (page, path) = (await (await School.SignIn()).Open("/dashboard/entities/ST-MARYS"), "/dashboard/entities/ST-MARYS/settle");

        var asked = await page.Browser.Send(path, page.Fill(path)).Says("TZS 500,000 available. That, less any reserve, goes to MPESA");

        await School.Balance().Has(new { available = "500000.00" });
        await asked.Submit(path).Says("The batch is cut");
    }

    [Theory]
    [InlineData("/dashboard/search?q=asha", false), InlineData("/dashboard/nowhere", false), InlineData("/dashboard/team", true)]
    public async Task Only_a_page_with_shared_settings_warns_that_they_reach_live_mode(string path, bool warns)
    {
        var page = await (await School.SignIn()).Open(path);

        Assert.Equal(warns, page.Html.QuerySelector(".test-mode").TextContent.Contains("apply to live mode"));
    }

    [Fact]
    public async Task An_overpaid_payment_offers_the_open_bills_of_its_phone()
    {
        var sibling = await School.Issue(new { name = "Baraka" });
        await School.Pay(sibling, "2500");
        var payment = await School.Pay(await School.Issue(), "600000");

        await (await School.SignIn()).Open($"/dashboard/payments/{payment["id"]}").Says("Baraka");
    }

    [Fact]
    public async Task Asking_to_revoke_a_key_names_it_and_leaves_it_working()
    {
        var made = await Api.Post("/v1/api-keys/", new { name = "Website", env = "test", scopes = new[] { "apps:read" } }).Is(201);
        var (page, path) = (await (await School.SignIn()).Open("/dashboard/api-keys"), $"/dashboard/api-keys/{made["api_key.id"]}/revoke");

        await page.Browser.Send(path, page.Fill(path)).Says("The test key “Website” stops working.");

        await Api.As(made["key"]).Get("/v1/apps/").Is(200);
    }

    [Fact]
    public async Task Staff_reverse_a_chargeback_and_its_bill_is_paid_again()
    {
        var alias = await School.Issue();
        var transid = (await School.Pay(alias))["transid"];
        await Api.Post("/v1/reserves/chargeback/",
            new { entity_id = "ST-MARYS", amount = "502500", reason = "Disputed", transid, reopen = true })
            .Is(201);
        await School.Bill(alias).Has(new { status = "unpaid" });
        var staff = await School.Runner.SignInStaff();
        await staff.SwitchTo("test");

        await staff.Submit($"/staff/accounts/{School.Account()}", "/reverse", new { reason = "Won" }).Says("The chargeback is reversed.");

        await School.Bill(alias).Has(new { status = "paid", amount_returned = "0.00" });
        await School.Balance().Has(new { available = "500000.00" });
    }
}
