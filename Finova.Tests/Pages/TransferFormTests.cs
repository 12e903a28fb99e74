using Finova.Tests.Support;
using static Finova.Tests.Pages.TransferForms;

namespace Finova.Tests.Pages;

public sealed class TransferFormTests : MerchantTest
{
    [Fact]
    public async Task A_quote_moves_nothing_and_a_double_click_on_it_makes_one_transfer()
    {
        await School.FundedSender();
        var owner = await School.SignIn();

        var quote = await owner.Quote("10,000",
            ("recipients[2].name", "Builder"), ("recipients[2].amount", "25,000"), ("recipients[2].msisdn", "left from before"),
            ("recipients[2].settlement_method", "bank"), ("recipients[2].bank_name", "CRDB"),
            ("recipients[2].bank_account_number", "0150123456700"), ("recipients[2].bank_account_name", "Builder Ltd"))
            .Says("CRDB, 0150123456700, Builder Ltd").Says("Send TZS 35,000");

        await School.Balance().Has(new { available = "500000.00" });
        Assert.Equal("25,000", quote.Fields("/new")["recipients[2].amount"].Single());
        var sent = await quote.DoubleClick("/send").Says("The transfer is on its way");
        await owner.Await(sent.Path, "2 of 2 paid");
        await School.Balance().Has(new { available = "465000.00", paid_out = "35000.00" });
        await owner.Await("/dashboard/transfers?status=paid&entity_id=ST-MARYS", "Stationer and 1 more");
        await owner.Open("/dashboard/transfers?status=failed").Says("No transfers here");
        var links = (await owner.Open("/dashboard/entities/ST-MARYS/ledger")).Html.QuerySelectorAll("td a[href*='/transfers/']");
        Assert.NotEmpty(links);
        foreach (var link in links) await owner.Open(link.GetAttribute("href")).Says("Transfer of TZS 35,000");
    }

    [Fact]
    public async Task A_refusal_at_either_step_keeps_what_was_typed_and_names_the_row_of_the_form()
    {
        await School.FundedSender();
        var owner = await School.SignIn();

        await owner.Quote("1,000", ("recipients[3].msisdn", Pays)).Says("Recipient 4: name is required", 400);
        await owner.Quote("500,001").Says("This transfer needs TZS 500,001", 400);
        var quote = await owner.Quote("500,000");
        await owner.Quote("1,000").Submit("/send").Says("The transfer is on its way");
        var refused = await quote.Submit("/send").Says("This transfer needs TZS 500,000, and TZS 499,000 can be spent", 400);

        Assert.Equal("500,000", refused.Fields("/new")["recipients[0].amount"].Single());
        await School.Balance().Has(new { available = "499000.00" });
    }

    [Fact]
    public async Task A_collection_shows_its_Lipa_Number_and_what_is_paid_of_it_is_transferring_until_it_is_canceled()
    {
        await School.FundedSender();
        var owner = await School.SignIn();

        var made = await owner.Quote("100,000", ("funding", "collection")).Submit("/send").Says("Pay TZS 100,500 by");
        var payment = await School.Pay(made.Html.QuerySelector(".number").TextContent, "50250");

        await owner.Open($"/dashboard/payments/{payment["id"]}").Says("Paid towards a transfer");
        await owner.Open("/dashboard/").Says("TransferringTZS 50,000");
        await owner.Submit(made.Path, "/cancel").Says("This transfer was canceled");
        await owner.Await("/dashboard/entities/ST-MARYS", "TransferringTZS 0");
    }

    [Fact]
    public async Task A_failed_recipient_shows_wherever_payouts_do_and_is_corrected_or_canceled_only_through_its_transfer()
    {
        var id = await Send("balance", [Recipient("Baker", Refused), Recipient("Tailor", Refused)]);
        var (owner, staff) = (await School.SignIn(), await School.Runner.SignInStaff());
        var failed = await School.RecipientsOnce(id, new { failed_count = 2 });
        await staff.SwitchTo("test");

        await staff.Await("/staff/payouts", $"To Baker, MPESA {Refused}, in {id}");
        var overview = await owner.Await("/dashboard/", "A transfer of TZS 1,000 has failed");
        await owner.Open(overview.Link("A transfer of")).Says("Save and try again");
        var payout = await owner.Open($"/dashboard/settlements/{failed[0]}").Says("See the transfer");
        Assert.Equal(404, (await owner.Follow($"{payout.Path}/retry", payout.Borrow(null))).Status);
        var page = await owner.Open($"/dashboard/transfers/{id}").Says("0 of 2 paid, 2 failed");
        Assert.Equal(2, page.Html.QuerySelectorAll("td .wrong").Length);
        await owner.Open(page.Link("Baker")).DoubleClick("/correct", new { msisdn = "0712 000 001" }).Says("is corrected");
        await owner.Submit(page.Link("Tailor"), "/cancel-recipient").Says("The recipient is canceled");

        await owner.Await(page.Path, "Partially paid");
        await School.Balance().Has(new { available = "499000.00", in_transit = "0.00", paid_out = "1000.00" });
    }

    [Fact]
    public async Task A_thousand_recipients_come_fifty_to_a_page_and_are_found_by_name()
    {
        var id = await Send("collection", [.. Enumerable.Range(1, 1000).Select(number => Recipient($"Farmer {number}", Pays))]);
        var (owner, path) = (await School.SignIn(), $"/dashboard/transfers/{id}");

        var first = await owner.Open(path).Says("Page 1 of 20");

        Assert.Equal(50, first.Rows.Length);
        Assert.StartsWith("51 | Farmer 51 ", (await owner.Open(first.Link("Next"))).Rows[0]);
        Assert.StartsWith("1000 | Farmer 1000 ", (await owner.Open($"{path}?page=99")).Rows[^1]);
        Assert.StartsWith("777 | Farmer 777 ", Assert.Single((await owner.Open($"{path}?name=farmer+777&status=pending")).Rows));
    }

    [Fact]
    public async Task Money_sent_in_another_currency_has_its_own_balances_and_its_own_trial_balance()
    {
        await School.FundedSender();
        var (owner, staff) = (await School.SignIn(), await School.Runner.SignInStaff());

        await owner.Quote("70,000", ("recipients[0].currency", "UGX"), ("recipients[0].msisdn", "+256772000001")).Submit("/send")
            .Says("UGX 70,000");

        await owner.Await("/dashboard/", "Paid outUGX 70,000");
        await staff.SwitchTo("test");
        var trial = await staff.Open("/staff/trial-balance").Says("TZS in all").Says("UGX in all");
        Assert.Equal(["Sum | 0"], trial.Rows.Where(row => row.StartsWith("Sum |")).Distinct());
    }

    private async Task<string> Send(string funding, object[] recipients) => (await Api.Post("/v1/transfers/",
        new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", sender_id = await School.FundedSender(), funding, recipients })
            .Is(201))["transfer.id"];
}
