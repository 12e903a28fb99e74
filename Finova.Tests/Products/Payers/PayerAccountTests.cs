using System.Text.RegularExpressions;
using Finova.Core.Merchants;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Products;

public sealed class PayerAccountTests : MerchantTest
{
    private JsonData _account;

    private string Path => $"/v1/payer-accounts/{_account["id"]}/";

    [Fact]
    public async Task One_payment_goes_to_the_bills_by_due_day_and_the_rest_is_credit_for_the_next()
    {
        _account = await School.PayerAccount();
        var (undated, later, sooner) = (await Bill(null), await Bill("2999-03-01"), await Bill("2999-02-01"));
        await Has(new { amount_due = "301500.00", credit = "0.00" });
        await School.Tips.Post("/webhooks/tips/lookup/", new { utilityref = _account["alias"] }).Is(200)
            .Has(new { name = "Mama Asha", amount = "301500" });
        await School.Tips.Post("/webhooks/tips/validation/", Merchant.Notification(_account["alias"], new { amount = "9000000" })).Is(200)
            .Has(new { result = "SUCCESS" });

        var first = await School.Pay(_account["alias"], "150000");
        await Has(new { amount_due = "151500.00", credit = "0.00" });
        Assert.Equal(["0.00", "51000.00", "100500.00"],
            await Task.WhenAll(new[] { sooner, later, undated }.Select(async alias => (await School.Bill(alias))["amount_due"])));
        await School.Pay(_account["alias"], "200000");
        await Has(new { amount_due = "0.00", credit = "48500.00" });
        await Bill(null);
        await Has(new { amount_due = "52000.00", credit = "0.00" });

        await Eventually.Passes(() =>
            Assert.Equal(350_000, Receiver.Requests.DistinctBy(call => call.Json["webhook_id"]).Sum(call => call.Json.Number("amount"))));
        Assert.DoesNotContain(Receiver.Requests, call => call.Json["utilityref"] == _account["alias"]);
        Assert.Equal(["200000.00", "150000.00"], (await Api.List("/v1/payments/")).Select(payment => payment["amount"]));
        Assert.Equal(4, (await Api.List("/v1/till-aliases/?entity_id=ST-MARYS")).Count);
        Assert.Equal(
            ["bill 100500.00", "bill 201000.00", "bill 301500.00", "payment 151500.00", "payment -48500.00", "bill 52000.00"],
            (await Statement()).Select(line => $"{line["kind"]} {line["balance"]}"));
        Assert.Equal(first["transid"], (await Statement())[3]["transid"]);
    }

    [Fact]
    public async Task Asking_again_gives_the_same_account_which_covers_earlier_bills_and_invoices()
    {
        var customer = (await Api.Post("/v1/customers/", new { name = "Mama Asha", phone = "0712000009" }).Is(201))["customer.id"];
        await School.Issue(new { customer_id = customer });
        var invoice = await School.SentInvoice(new { customer = (string)null, customer_id = customer, due_on = "2999-01-01" });
        var body = new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", customer_id = customer };

        var replies = await Task.WhenAll(Api.Post("/v1/payer-accounts/", body), Api.Post("/v1/payer-accounts/", body));

        Assert.Equal([200, 201], replies.Select(reply => reply.Status).Order());
        _account = Assert.Single(await Api.List("/v1/payer-accounts/"));
        Assert.All(replies, reply => Assert.Equal(_account["alias"], reply.Json["payer_account.alias"]));
        await School.Pay(_account["alias"], invoice["amount_due"]);
        await Has(new { amount_due = "502500.00" });
        await Api.Get($"/v1/invoices/{invoice["id"]}/").Is(200, "invoice").Has(new { status = "paid" });
        await Api.Post("/v1/till-aliases/", Merchant.BillBody(new { customer_id = invoice["id"] })).Rejects("customer_id");
    }

    [Fact]
    public async Task A_refund_takes_credit_first_then_the_newest_application_and_the_statement_follows()
    {
        _account = await School.PayerAccount();
        var (older, newer) = (await Bill("2999-01-01"), await Bill("2999-02-01"));
        var payment = await School.Pay(_account["alias"], "231000");
        await Has(new { credit = "30000.00" });

        await Api.Post("/v1/refunds/", new { payment_id = payment["id"], amount = "50000", reason = "Left", reopen = true }).Is(201);
        await Api.Patch($"/v1/till-aliases/{older}/", new { merchant_amount = "120000" }).Is(200);
        await Api.Post("/v1/payments/manual/", new { alias = older, amount = "20000", method = "cash" }).Is(201);

        await School.Bill(newer).Has(new { amount_due = "20000.00" });
        await Has(new { amount_due = "20000.00", credit = "0.00" });
        var lines = await Statement();
        Assert.DoesNotContain(lines, line => line["kind"] == "brought_forward");
        Assert.Equal(("20000.00", "20100.00"), (lines[^1]["balance"], Assert.Single(lines, line => line["kind"] == "change")["amount"]));
    }

    [Fact]
    public async Task Money_that_is_moved_to_the_number_waits_as_credit_and_is_not_told_twice()
    {
        _account = await School.PayerAccount();
        var (open, stray) = (await Bill(null), await School.Pay(await School.Issue(new { merchant_amount = "100000" }), "100500"));

        await Api.Post($"/v1/payments/{stray["id"]}/move/", new { alias = _account["alias"], reason = "Wrong child" }).Is(201);

        await Has(new { amount_due = "100500.00", credit = "100500.00" });
        await School.Balance().Has(new { available = "0.00", excess = "100500.00" });
        await Api.Post("/v1/payments/manual/", new { alias = _account["alias"], amount = "1", method = "cash" })
            .Fails(400, "invalid_state");
        await Api.Post($"/v1/till-aliases/{_account["alias"]}/deactivate/").Fails(400, "invalid_state");
        await Bill(null);
        await Has(new { amount_due = "100500.00", credit = "0.00" });
        Assert.Equal("0", Assert.Single(await Api.List($"/v1/payments/?alias={open}"))["webhook_id"]);
    }

    [Fact]
    public async Task Refunding_the_newest_application_whole_leaves_the_older_bill_paid()
    {
        _account = await School.PayerAccount();
        var (older, newer) = (await Bill("2999-01-01"), await Bill("2999-02-01"));
        var payment = await School.Pay(_account["alias"], "201000");
        await Has(new { amount_due = "0.00" });
        await School.Pay(await School.Issue());

        await Api.Post("/v1/refunds/", new { payment_id = payment["id"], amount = "100500", reason = "Left", reopen = true }).Is(201);

        await School.Bill(older).Has(new { status = "paid" });
        await School.Bill(newer).Has(new { amount_due = "100500.00" });
    }

    [Fact]
    public async Task Credit_that_is_applied_by_hand_or_to_another_family_reaches_the_callback_once()
    {
        _account = await School.PayerAccount();
        var (other, plain) = (await School.PayerAccount(phone: "0712000008"), await School.Issue(new { merchant_amount = "10000" }));
        var apply = $"/v1/payments/{(await School.Pay(_account["alias"], "30150"))["id"]}/apply-excess/";

        await Api.Post(apply, new { alias = plain }).Is(201);
        await Api.Post(apply, new { alias = other["alias"] }).Is(201);
        await School.Issue(new { customer_id = other["customer_id"] });

        await Eventually.Passes(() => Assert.Equal(["10050", "20100"], Receiver.Requests.Select(call => call.Json["amount"]).Order()));
    }

    [Fact]
    public async Task The_statement_shows_a_bounced_cheque_and_keeps_each_line_where_it_happened()
    {
        _account = await School.PayerAccount();
        var bill = await Bill(null);
        var cheque = await Api.Post("/v1/payments/manual/", new { alias = bill, amount = "40000", method = "cheque" }).Is(201, "payment");
        await Api.Post($"/v1/payments/{cheque["id"]}/reverse/", new { reason = "Bounced" }).Is(200);
        var wrong = await School.Pay(bill, "30000");
        await Api.Post($"/v1/payments/{wrong["id"]}/move/", new { alias = await School.Issue(), reason = "Wrong child" }).Is(201);
        var last = await School.Pay(_account["alias"], "110500");
        await Has(new { credit = "10000.00" });
        await School.Pay(_account["alias"], "500");
        await Api.Post($"/v1/payments/{last["id"]}/accept-excess/").Is(200);

        Assert.Equal(
            [
                "bill 100500.00", "payment 60500.00", "returned 100500.00", "payment 70500.00", "moved_away 100500.00",
                "payment -10000.00", "payment -10500.00", "set_aside -500.00",
            ],
            (await Statement()).Select(line => $"{line["kind"]} {line["balance"]}"));
    }

    [Fact]
    public async Task A_bursar_who_moves_money_to_a_standing_number_is_led_to_its_bills_and_finds_the_parent_by_phone()
    {
        _account = await School.PayerAccount(phone: "0712000007");
        var (open, stray) = (await Bill(null), await School.Pay(await School.Issue(), "50000"));
        var bursar = await School.SignIn(Role.Bursar);

        var moved = await bursar.Submit($"/dashboard/payments/{stray["id"]}", "/move", new { alias = _account["alias"], reason = "Sister" })
            .Says("on no bill yet").Says($"Apply to {open}");
        await moved.Submit("/apply-excess", new { alias = open }).Says("The excess is applied to this bill");

        await Has(new { amount_due = "50500.00", credit = "0.00" });
        await bursar.Open("/dashboard/search?q=0712 000 007").Says("Customers").Says("Mama Asha");
        await bursar.Open($"/dashboard/lipa-numbers/{_account["alias"]}").Says("TZS 50,500");
    }

    [Fact]
    public async Task The_parents_page_is_small_and_takes_a_part_payment_without_script()
    {
        _account = await School.PayerAccount(phone: "0712000001");
        for (var bill = 0; bill < 45; bill++)
        {
            await School.Issue(
            new { customer_id = _account["customer_id"], name = new string('é', 200), memo = Tour.Markup, merchant_amount = "1000" });
        }

        var (parent, path) = (new Browser(School.Runner.BaseUrl), new Uri(_account["url"]).AbsolutePath);

        var page = await parent.Open(path).Says("Kiasi cha kulipa TZS 45,225");
        Assert.InRange(page.Bytes.Length
            + (await parent.Open(page.Html.QuerySelector("link[rel=stylesheet]").GetAttribute("href"))).Bytes.Length, 1, 48_000);
        Assert.Null(page.Html.QuerySelector("#injected"));
        page = await parent.Open($"{path}?lang=en").Submit("/push?lang=en", new { amount = "lots" }).Says("Enter a valid amount", 400);
        await page.Submit("/push?lang=en", new { amount = "30,000" });

        await Has(new { amount_due = "15225.00", credit = "0.00" });
        await parent.Open($"{path}?lang=en").Says("Amount to pay TZS 15,225").Says("Receipt ");
        await (await School.SignIn()).Open($"/dashboard/customers/{_account["customer_id"]}").Says("DueTZS 15,225");
        await parent.Open("/account/0000000000000000").Says("no such account", 404);
    }

    [Fact]
    public async Task Money_on_more_bills_than_one_commit_holds_is_refunded_in_parts_by_name()
    {
        _account = await School.PayerAccount();
        for (var bill = 0; bill < 8; bill++)
        {
            await School.SentInvoice(
            new { customer = (string)null, customer_id = _account["customer_id"], due_on = "2999-01-01" });
        }

        var due = (await Api.Get(Path).Is(200))["payer_account.amount_due"];
        var payment = await School.Pay(_account["alias"], due);
        await Has(new { amount_due = "0.00" });
        var body = JsonData.Of(new { payment_id = payment["id"], reason = "Closed down", reopen = true });

        var most = Regex.Match((await Api.Post("/v1/refunds/", body).Fails(400, "too_many_bills"))["error"], @"\d+\.00").Value;
        await Api.Post("/v1/refunds/", body.With(new { amount = most })).Is(201);
        await Api.Post("/v1/refunds/", body).Is(201);

        Assert.Equal(8, (await Api.List("/v1/till-aliases/?status=open")).Count);
    }

    private Task<string> Bill(string dueOn) =>
        School.Issue(new { customer_id = _account["customer_id"], merchant_amount = "100000", due_on = dueOn });

    private Task<JsonData> Has(object expected) =>
        Eventually.Passes(() => Api.Get(Path).Is(200, "payer_account").Has(expected), seconds: 15);

    private Task<IReadOnlyList<JsonData>> Statement() => Api.List($"{Path}statement/");
}
