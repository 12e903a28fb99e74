using System.Globalization;
using System.Xml.Linq;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Pages;
using Finova.Tests.Support;
using static Finova.Tests.Products.InvoiceSteps;

namespace Finova.Tests.Products;

public sealed class PayPageTests : MerchantTest
{
    private Browser Phone => field ??= new(School.Runner.BaseUrl);

    [Fact]
    public async Task The_page_is_light_speaks_both_languages_and_takes_a_push_without_script()
    {
        var sent = await School.SentInvoice(
            new { language = "sw", note = Tour.Markup, items = new[] { Item("500000", description: Tour.Markup) } });
        var page = await Phone.Open(sent.PagePath()).Says("Kiasi cha kulipa TZS 502,500").Says(sent["alias"]).Says(Tour.Markup);
        var assets = await Task.WhenAll(page.Html.QuerySelectorAll("link[rel=stylesheet], script")
            .Select(tag => Phone.Send(tag.GetAttribute("href") ?? tag.GetAttribute("src"), null)));
        Assert.InRange(page.Bytes.Length + assets.Sum(asset => asset.Bytes.Length), 5_000, 50_000);
        Assert.Null(page.Html.QuerySelector("#injected"));
        Assert.Empty(Phone.CookiesSet);

        var english = await Phone.Open(page.Link("English")).Says("Amount to pay");
        await english.Submit("push?lang=en", new { phone = "12" }).Says("Enter a valid mobile number", 400);
        await english.Submit("push?lang=en", new { phone = "0712 000 001" });
        Assert.Empty((await Phone.Await($"{sent.PagePath()}?lang=en", "Paid on")).Html.QuerySelectorAll("form, #tanqr"));
    }

    [Fact]
    public async Task The_page_cannot_be_used_to_pester_a_phone_even_through_several_invoices()
    {
        var (first, second) = (await School.SentInvoice(), await School.SentInvoice());
        await Phone.Submit(first.PagePath(), "push?lang=en", new { phone = "0712000802" }).Says("Look at your phone");
        await Phone.Submit(second.PagePath(), "push?lang=en", new { phone = "+255712000802" }).Says("was not sent", 429);
        foreach (var other in Enumerable.Range(3, 4))
            await Phone.Submit(first.PagePath(), "push?lang=en", new { phone = $"071{other}000802" }).Says("Look at your phone");
        await Phone.Submit(first.PagePath(), "push?lang=en", new { phone = "0754000802" }).Says("was not sent", 429);

        await Api.List("/v1/payment-requests/", 5);
    }

    [Fact]
    public async Task A_draft_or_a_voided_invoice_offers_no_way_to_pay_and_an_unknown_code_is_not_found()
    {
        var (draft, sent) = (await School.Draft(), await School.SentInvoice());
        var stale = await Phone.Open(sent.PagePath());
        await Api.Post($"{InvoiceSteps.Invoices}{sent["id"]}/void/", new { reason = "Issued twice" }).Is(200);

        var voided = await stale.Submit("card?lang=en").Says("was voided", 400);
        Assert.DoesNotContain(sent["alias"], voided.Text);
        Assert.Empty(voided.Html.Forms.Concat((await Phone.Open(draft.PagePath()).Says("draft")).Html.Forms));
        await Phone.Open("/pay/0000000000000000").Says("no such invoice", 404);
    }

    [Fact]
    public async Task The_API_the_page_the_message_and_the_TRA_XML_agree_on_any_invoice()
    {
        await School.RegisterWithTra();
        var random = new Random(9);
        for (var run = 1; run <= 12; run++)
        {
            var inclusive = random.Next(2) == 0;
            var lines = Enumerable.Range(0, random.Next(1, 9))
                .Select(_ => (Cents: random.Next(1, 1 << random.Next(3, 28)), Thousandths: random.Next(1000, 9000),
                    Code: "AAABCE"[random.Next(6)]))
                .ToList();
            var items = lines.Select(line => Item(line.Cents / 100m, $"{line.Code}", line.Thousandths / 1000m));
            var sent = await School.SentInvoice(new { items, prices_include_tax = inclusive }, "sms");
            await Api.Post("/v1/test/payments/", new { alias = sent["alias"] }).Is(201);

            // In whole cents, apart from the code.
            long Sum(Func<char, bool> of) =>
                lines.Where(line => of(line.Code)).Sum(line => (((long)line.Cents * line.Thousandths) + 500) / 1000);
            var tax = inclusive ? ((Sum(code => code == 'A') * 36) + 118) / 236 : ((Sum(code => code == 'A') * 18) + 50) / 100;
            var total = Sum(_ => true) + (inclusive ? 0 : tax);
            var expected = ((total - tax) / 100m, tax / 100m, total / 100m);

            var page = (await Phone.Open(sent.PagePath())).Html;
            var book = BookId.Of(new Realm(School.Account(), Mode.Test), new MerchantId("ST-MARYS")).Partition;
            var xml = XElement.Parse(
                (await School.Runner.Storage.Get<IStore>().ReadAsync<FiscalDocument>(book, FiscalDocument.RowKeyOf(run))).Xml);
            decimal Shown(string id) => decimal.Parse(page.GetElementById(id).TextContent, CultureInfo.InvariantCulture);
            decimal Tra(string name) => xml.Descendants(name).Sum(element => (decimal)element);

            Assert.Equal(expected, (sent.Number("subtotal"), sent.Number("tax"), sent.Number("total")));
            Assert.Equal(expected, (Shown("subtotal"), Shown("tax"), Shown("total")));
            Assert.Equal(expected, (Tra("TOTALTAXEXCL"), Tra("TAXAMOUNT"), Tra("TOTALTAXINCL")));
            Assert.Equal((expected.Item1, expected.Item3, expected.Item3), (Tra("NETTAMOUNT"), Tra("AMT"), Tra("PMTAMOUNT")));
            Assert.Equal(expected.Item3,
                decimal.Parse(sent["messages.0.text"].Split("for TZS ")[1].Split(". Pay")[0], CultureInfo.InvariantCulture));
        }
    }
}
