using Finova.Tests.Pages;
using Finova.Tests.Support;
using static Finova.Tests.Products.InvoiceSteps;

namespace Finova.Tests.Products;

public sealed class InvoiceTests : MerchantTest
{
    private const string Path = InvoiceSteps.Invoices;

    [Fact]
    public async Task A_draft_is_changed_sent_paid_in_parts_and_each_step_is_an_event()
    {
        await using var events = await Receiver.StartAsync();
        await Api.Post("/v1/webhook-endpoints/", new { app_id = "SCHOOLFEES", url = events.Url, events = "invoice.*".Split() }).Is(201);
        var draft = await School.Draft(new { items = new[] { Item("1") }, external_id = "T1-481" }).Has(new { number = (string)null });
        await Api.Patch($"{Path}{draft["id"]}/", new { items = new[] { Item("500000") } }).Is(200);

        var sent = await Api.Post($"{Path}{draft["id"]}/send/", new { channel = "whatsapp" }).Is(200, "invoice")
            .Has(new { status = "sent", number = "000001", total = "500000.00", fee = "2500.00", amount_due = "502500.00" });
        await Api.Patch($"{Path}{draft["id"]}/", new { note = "Too late" }).Fails(400, "invalid_state");
        await School.Pay(sent["alias"], "200000").Has(new { invoice_id = draft["id"], memo = "INV-000001" });
        await School.InvoiceHas(draft, new { status = "sent", amount_due = "302500.00" });
        await Api.Post($"{Path}{draft["id"]}/void/", new { reason = "No" }).Fails(400, "invalid_state");
        await Api.Post("/v1/payment-requests/", new { channel = "mobile_money", invoice_id = draft["id"], phone = "0712000001" }).Is(201);

        await School.InvoiceHas(draft, new { status = "paid", amount_due = "0.00", fiscal_receipt = (string)null });
        var messages = await School.Messages(sent, 3);
        messages.Single(one => one["text"].Contains("fee included")).Has(new
        {
            channel = "whatsapp",
            to = "+255712000001",
            text = $"St Marys Primary: Invoice 000001 for TZS 500,000. Pay TZS 502,500, fee included, to Lipa Number {sent["alias"]}. "
                + sent["short_url"],
        });
        Assert.Single(messages, one => one["text"].Contains("TZS 200,000 of invoice 000001 is paid. TZS 302,500 is left"));
        Assert.Single(messages, one => one["text"].Contains("Invoice 000001 for TZS 500,000 is paid"));
        await events.Request(4);
        Assert.Equal(
            ["invoice.draft", "invoice.paid", "invoice.partially_paid", "invoice.sent"],
            events.Requests.Select(one => one.Json["event"]).Order());
        (await Receiver.Request()).Json.Has(new { external_id = "T1-481" });
        Assert.Equal(draft["id"], (await Api.Post(Path, Body(new { external_id = "T1-481" })).Fails(409))["invoice.id"]);
    }

    [Theory]
    [InlineData(false, "0.75", "0.14", "0.89")]
    [InlineData(true, "0.64", "0.11", "0.75")]
    public async Task VAT_is_rounded_half_up_once_for_each_code(bool prices_include_tax, string subtotal, string tax, string total)
    {
        // Rounded for each line, the tax would be 0.15 and 0.12.
        var items = Enumerable.Repeat(Item("0.25", "A"), 3);
        await School.Draft(new { items, prices_include_tax }).Has(new { subtotal, tax, total });
    }

    [Fact]
    public async Task Money_for_a_voided_invoice_is_late_and_it_stays_voided()
    {
        var sent = await School.SentInvoice();
        await Api.Post($"{Path}{sent["id"]}/void/", new { reason = "Issued twice" }).Is(200, "invoice").Has(new { status = "voided" });
        var payment = await School.Pay(sent["alias"]).Has(new { exception = "late", excess = "502500.00" });
        await Api.Post($"/v1/payments/{payment["id"]}/accept-excess/").Is(200);

        (await Receiver.Request()).Json.Has(new { exception = "late", status = "closed" });
        await School.InvoiceHas(sent, new { status = "voided", amount_paid = "0.00" });
        await (await School.SignIn()).Open($"/dashboard/payments/{payment["id"]}").Says("Late");
    }

    [Fact]
    public async Task Voiding_and_paying_at_once_ends_paid_or_voided_with_the_money_late()
    {
        await Task.WhenAll(Enumerable.Range(0, 8).Select(async head =>
        {
            var sent = await School.SentInvoice();
            var paying = School.Pay(sent["alias"]);
            await Task.Delay(head * 15);
            var isVoided = (await Api.Post($"{Path}{sent["id"]}/void/", new { reason = "Race" })).Status == 200;

            await paying.Has(new { exception = isVoided ? "late" : null, excess = isVoided ? "502500.00" : "0.00" });
            await School.InvoiceHas(sent, new { status = isVoided ? "voided" : "paid" });
        }));
    }

    [Fact]
    public async Task A_part_paid_invoice_can_be_voided_once_every_part_is_refunded()
    {
        var sent = await School.SentInvoice();
        foreach (var part in new[] { await School.Pay(sent["alias"], "1000"), await School.Pay(sent["alias"], "2000") })
        {
            await Api.Post($"{Path}{sent["id"]}/void/", new { reason = "Left" }).Fails(400, "invalid_state");
            await Api.Post("/v1/refunds/", new { payment_id = part["id"], reason = "Left" }).Is(201);
        }

        await Eventually.Passes(() => Api.Post($"{Path}{sent["id"]}/void/", new { reason = "Left" }).Is(200, "invoice"));
        await School.Pay(sent["alias"]).Has(new { exception = "late" });
    }

    [Fact]
    public async Task A_draft_sent_five_times_at_once_takes_one_number_and_a_voided_draft_takes_none()
    {
        await Api.Post($"{Path}{(await School.Draft())["id"]}/void/", new { reason = "Mistake" }).Is(200);
        var draft = await School.Draft();
        var sends = await Task.WhenAll(Enumerable.Range(0, 5)
            .Select(_ => Api.Post($"{Path}{draft["id"]}/send/", new { channel = "none" }).Is(200)));

        Assert.Equal("000001", Assert.Single(sends.Select(sent => sent["invoice.number"]).Distinct()));
        await School.SentInvoice().Has(new { number = "000002" });
        await Api.List("/v1/till-aliases/", 2);
    }

    [Fact]
    public async Task A_message_that_fails_is_tried_again_and_shown_and_the_invoice_can_be_paid_in_cash()
    {
        var sent = await School.SentInvoice(new { customer = new { name = "A Parent", phone = "0712000806" } }, "sms");
        await Eventually.Passes(async () =>
        {
            var message = (await School.InvoiceHas(sent, new { status = "sent" })).At("messages.0");
            Assert.True(message.Number("attempt_count") > 1 && message["error"] is not null);
        });
        await Api.Post($"{Path}{sent["id"]}/send/", new { channel = "email" }).Rejects("channel");

        await Api.Post("/v1/payments/manual/", new { invoice_id = sent["id"], amount = "500000", method = "cash" }).Is(201);
        await School.InvoiceHas(sent, new { status = "paid", fee = "0.00" });
    }

    [Fact]
    public async Task A_bad_invoice_names_each_line_and_field()
    {
        await Api.Post(Path, Body(new { items = new[] { Item("1"), Item("1", "F", quantity: 0) }, customer = new { name = "A" } }))
            .Rejects("items[1].tax_code", "items[1].quantity", "customer.phone");
        await Api.Post(Path, Body(new { items = new[] { Item("0") } })).Rejects("items");
        await Api.Post(Path, Body(new { items = new[] { Item("1000000000000", quantity: 1_000_000) } })).Rejects("items");
        await Api.Post(Path, Body(new { customer = (string)null })).Rejects("customer");
    }

    [Fact]
    public async Task A_repeated_external_id_updates_a_customer_and_a_sent_invoice_keeps_its_own_copy()
    {
        var fields = JsonData.Of(new { name = "A Parent", phone = "0712000001", external_id = "P-7", tin = "123-456-789" });
        var customer = await Api.Post("/v1/customers/", fields).Is(201, "customer");
        var sent = await School.SentInvoice(new { customer = (string)null, customer_id = customer["id"] });
        await Api.Post("/v1/customers/", fields.With(new { name = "Renamed" })).Is(200, "customer")
            .Has(new { id = customer["id"], tin = "123456789" });

        Assert.Equal("Renamed", (await Api.List("/v1/customers/?phone=0712000001", 1))[0]["name"]);
        Assert.Equal((sent["id"], "A Parent"),
            (await Api.List($"{Path}?customer_id={customer["id"]}", 1)).Select(one => (one["id"], one["customer.name"])).Single());
        await School.Live.Get($"/v1/customers/{customer["id"]}/").Fails(404);
    }
}
