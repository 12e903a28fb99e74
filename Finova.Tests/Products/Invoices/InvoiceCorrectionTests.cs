using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Tests.Support;
using static Finova.Tests.Products.InvoiceSteps;

namespace Finova.Tests.Products;

public sealed class InvoiceCorrectionTests : MerchantTest
{
    [Fact]
    public async Task Crediting_all_that_is_unpaid_makes_an_invoice_paid_or_void()
    {
        var (partPaid, unpaid) = (await Sent(Item("500000")), await Sent(Item("500000")));
        await School.Pay(partPaid["alias"], "201000");

        await Credit(partPaid, new { amount = "100000", reason = "Bursary" }).Is(201, "credit_note").Has(new { number = "000001" });
        await School.InvoiceHas(partPaid, new { total = "500000.00", credited = "100000.00", amount_due = "201000.00" });
        await Credit(partPaid, new { amount = "200001", reason = "Too much" }).Rejects("amount");
        await Credit(partPaid, new { reason = "Left" }).Is(201, "credit_note").Has(new { number = "000002", amount = "200000.00" });
        await Credit(unpaid, new { reason = "Never came" }).Is(201);

        await School.InvoiceHas(partPaid, new { status = "paid", amount_due = "0.00" });
        await School.InvoiceHas(unpaid, new { status = "voided" });
        await School.Balance().Has(new { available = "200000.00" });
    }

    [Fact]
    public async Task A_refund_that_comes_back_to_a_voided_invoice_is_excess()
    {
        var invoice = await Sent(Item("50000"));
        var sent = Merchant.Notification(invoice["alias"], new { amount = "50250", msisdn = "255712000901" });
        await School.Notify(sent);
        var refund = await Api.Post("/v1/refunds/",
            new { payment_id = (await School.Payment(sent["transid"]))["id"], reason = "Left", reopen = true })
            .Is(201, "refund");
        await Eventually.Passes(() => Api.Get($"/v1/refunds/{refund["id"]}/").Is(200, "refund").Has(new { status = "failed" }));
        await Credit(invoice, new { reason = "Left" }).Is(201);

        await Api.Post($"/v1/refunds/{refund["id"]}/cancel/").Is(200);

        await School.InvoiceHas(invoice, new { status = "voided", amount_paid = "250.00" });
        await School.Balance().Has(new { available = "0.00", excess = "50000.00" });
    }

    [Fact]
    public async Task A_discount_lowers_its_own_tax_code_and_part_of_a_mixed_invoice_needs_a_code()
    {
        var invoice = await Sent(Item("100000", "A"), Item("-20000", "A"), Item("50000"));

        invoice.Has(new { tax = "14400.00", total = "144400.00" });
        await Credit(invoice, new { amount = "1180", reason = "Books" }).Rejects("tax_code");
        (await Credit(invoice, new { amount = "1180", tax_code = "A", reason = "Books" }).Is(201, "credit_note"))
            .At("taxes.0").Has(new { net = "1000.00", tax = "180.00" });
        await Api.Post("/v1/invoices/", Body(new { items = new[] { Item("50000"), Item("-1", "A") } })).Rejects("items");
    }

    [Fact]
    public void A_receipt_spreads_discounts_and_credits_over_the_priced_lines()
    {
        InvoiceItem[] items = [Line(60_000), Line(40_000), Line(-20_000)];
        var sums = InvoiceSums.Of(items, pricesIncludeTax: false, TaxRates.Parse("A=18").Value, new DateOnly(2027, 1, 1)).Value;

        var sold = sums.Less([new(new TaxCode("A"), new Money(3_540_000, Currency.Tzs))]);

        Assert.Equal(("59000.00", "9000.00"), (sold.Total.Text, sold.Tax.Text));
        Assert.Equal(["35400.00", "23600.00"], sold.GrossLines().Select(line => line.Gross.Text));

        static InvoiceItem Line(long shillings) => new("Books", new(1), new(shillings * 100, Currency.Tzs), new("A"));
    }

    [Fact]
    public async Task An_invoice_that_owes_again_keeps_its_one_receipt()
    {
        await School.RegisterWithTra();
        var invoice = await Sent(Item("500000"));
        var cheque = await Api.Post("/v1/payments/manual/", new { invoice_id = invoice["id"], amount = "500000", method = "cheque" })
            .Is(201, "payment");
        var receipt = (await School.InvoiceHas(invoice, new { status = "fiscal_issued" })).At("fiscal_receipt").ToString();

        await Api.Post($"/v1/payments/{cheque["id"]}/reverse/", new { reason = "Bounced" }).Is(200);
        await School.InvoiceHas(invoice, new { status = "sent", amount_due = "502500.00" });
        await School.Pay(invoice["alias"]);

        Assert.Equal(receipt, (await School.InvoiceHas(invoice, new { status = "fiscal_issued" })).At("fiscal_receipt").ToString());
    }

    [Fact]
    public async Task A_voided_invoice_lets_go_of_its_external_id_and_tells_the_customers_present_phone()
    {
        var customer = (await Api.Post("/v1/customers/", new { name = "Neema", phone = "0712000003" }).Is(201))["customer.id"];
        var invoice = await School.SentInvoice(new { external_id = "T1", customer = (object)null, customer_id = customer }, "sms");
        await School.Messages(invoice, 1);
        await Api.Patch($"/v1/customers/{customer}/", new { phone = "0712000004" }).Is(200);
        await Api.Post("/v1/invoices/", Body(new { external_id = "T1" })).Fails(409);

        await Api.Post($"/v1/invoices/{invoice["id"]}/void/", new { reason = "Wrong class" }).Is(200);

        Assert.Contains("has been voided", (await School.Messages(invoice, 2))[1].Has(new { to = "+255712000004" })["text"]);
        await School.Draft(new { external_id = "T1" });
    }

    [Theory]
    [InlineData(new[] { 0 }, new int[0], 0)]
    [InlineData(new[] { 2 }, new[] { 0 }, 2)]
    [InlineData(new int[0], new[] { 2, 3 }, 2)]
    public void A_subscription_is_paid_through_its_last_paid_period_before_any_that_is_owed(int[] owing, int[] voided, int periods) =>
        Assert.Equal(periods, new PeriodStanding(owing, voided).PeriodsPaid(invoiced: 4));

    [Fact]
    public async Task A_subscription_names_each_period_and_changes_from_the_next()
    {
        var made = await Api.Post("/v1/subscriptions/", Billing.SubscriptionBody().With(new { interval = "week", interval_count = 2 }))
            .Is(201, "subscription");
        var (path, start) = ($"/v1/subscriptions/{made["id"]}/", DateOnly.ParseExact(made["starts_on"], "yyyy-MM-dd"));

        await Api.Patch(path, new { items = new[] { Item("7000") }, ends_on = start.AddDays(13) }).Is(200, "subscription")
            .Has(new { total = "7000.00", next_invoice_on = (string)null });

        await Api.Get($"/v1/invoices/{made["latest_invoice_id"]}/").Is(200, "invoice")
            .Has(new { total = "10000.00", period_start = start, period_end = start.AddDays(13) });
    }

    [Fact]
    public async Task A_subscription_that_its_fee_would_use_up_is_refused_at_once() =>
        await Api.Post("/v1/subscriptions/", Billing.SubscriptionBody().With(new { fee_bearer = "entity", items = new[] { Item("0.01") } }))
            .Fails(400, "fee_exceeds_amount");

    [Theory]
    [InlineData("2027-01-11T06:59:00+03:00", 1)]
    [InlineData("2027-01-11T19:59:00+03:00", 0)]
    [InlineData("2027-01-11T20:00:00+03:00", 660)]
    public void Scheduled_messages_wait_for_the_morning(string now, int minutes) =>
        Assert.Equal(minutes, EastAfrica.UntilWakingHours(DateTimeOffset.Parse(now, null)).TotalMinutes);

    private Task<JsonData> Sent(params object[] items) => School.SentInvoice(new { items });

    private Task<Reply> Credit(JsonData invoice, object body) => Api.Post($"/v1/invoices/{invoice["id"]}/credit-notes/", body);
}
