using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Xml.Linq;
using Azure.Data.Tables;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedTra))]
public sealed class TraReceiptTests(TraRunner shared) : TraTest(shared)
{
    [Fact]
    public async Task A_paid_invoice_gets_a_signed_receipt_with_its_names_intact_and_invoice_paid_carries_it()
    {
        var seller = await Register(firstCounter: 380);
        var invoice = await Sell(new
        {
            customer = new { name = "Ng'ombe & Sons <Ltd>", phone = "+255754000111", tin = "111-222-333" },
            items = new[] { Item("Pens & \"ink\" </DESC> é 📚", "100", quantity: 2), Item("Tuition", "50000", "E") },
            prices_include_tax = true,
        });

        var paid = (await Event(invoice, "invoice.paid")).Has(new { status = "paid" });

        var receipt = Assert.Single(seller.Receipts);
        var url = $"https://verify.tra.go.tz/MFT7AB380_{receipt.Element("TIME").Value.Replace(":", "")}";
        paid.At("fiscal_receipt")
            .Has(new { status = "issued", number = 380, verification_code = "MFT7AB380", verification_url = url, qr = url });
        Assert.Equal("1|111222333|Ng'ombe & Sons <Ltd>|255754000111", Texts(receipt, "CUSTIDTYPE", "CUSTID", "CUSTNAME", "MOBILENUM"));
        Assert.Equal("1|Pens & \"ink\" </DESC> é 📚|2|1|200.00|2|Tuition|1|5|50000.00", Texts(receipt, "ITEMS"));
        Assert.Equal(
            "50169.49|50200.00|0.00|EMONEY|50200.00|A|169.49|30.51|E|50000.00|0.00", Texts(receipt, "TOTALS", "PAYMENTS", "VATTOTALS"));
        await Reaches(invoice, "fiscal_issued");
        await Retry(invoice).Fails(400, "invalid_state");
        await School.Api.Get(Device).Is(200, "fiscal_device")
            .Has(new { name = "ST MARY'S & SONS", vrn = "40005334W", next_receipt_number = 381, waiting_count = 0 });
    }

    [Fact]
    public async Task A_bad_certificate_is_refused_by_name_before_TRA_is_called()
    {
        var (body, calls) = (JsonData.Of(Tra.NewSeller().Body), Tra.Server.Requests.Count);

        await School.Api.Post(Device, body.With(new { pfx_password = "another" })).Fails(400, "wrong_pfx_password");
        await School.Api.Post(Device, body.With(new { pfx = TraSeller.Pfx(TraSeller.NewCertificate(daysLeft: -1)) }))
            .Fails(400, "certificate_expired");
        await School.Api.Post(Device, body.With(new { pfx = Convert.ToBase64String("%PDF-1.7"u8) })).Fails(400, "invalid_certificate");
        await School.Api.Post(Device, body.With(new { pfx = "not base64!" })).Fails(400, "invalid_certificate");
        await School.Api.Post(Device, body.With(new { pfx = (string)null })).Rejects("pfx");

        Assert.DoesNotContain(Tra.Server.Requests.Skip(calls), call => call.Text.Contains(body["tin"]));
        await School.Api.Get(Device).Fails(404);
    }

    [Fact]
    public async Task A_device_that_TRA_refuses_or_that_another_entity_has_is_not_registered()
    {
        var seller = await Register();
        await School.Entity(new { entity_id = "ANNEX" });
        await School.SetKyc("approved", "ANNEX");
        const string Annex = Merchant.EntitiesPath + "ANNEX/fiscal-device/";

        var refusal = await School.Api.Post(Annex, JsonData.Of(seller.Body).With(new { cert_key = "10TZ999999" }))
            .Fails(400, "tra_refused");
        await School.Api.Post(Annex, seller.Body).Rejects("cert_key");

        Assert.Equal("TRA answered with code 6: the certificate key is unknown, or belongs to another TIN.", refusal["error"]);
        await School.Api.Get(Annex).Fails(404);
    }

    [Fact]
    public async Task Twenty_invoices_made_and_paid_at_once_get_distinct_numbers_without_gaps()
    {
        var seller = await Register();

        var sent = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => Sell()));
        List<JsonData> issued = [];
        foreach (var invoice in sent)
            issued.Add(await Reaches(invoice, "fiscal_issued"));

        Assert.Equal(Enumerable.Range(1, 20), issued.Select(invoice => (int)invoice.Number("number")).Order());
        Assert.Equal(Enumerable.Range(1, 20), issued.Select(invoice => (int)invoice.Number("fiscal_receipt.number")).Order());
        Assert.Equal(20, issued.Select(invoice => invoice["alias"]).Distinct().Count());
        Assert.Equal((20, 20, 1), (seller.Receipts.Length, seller.Uploads.Count, seller.TokensGiven));
    }

    [Fact]
    public async Task The_largest_invoice_gets_its_receipt()
    {
        var seller = await Register();

        await Reaches(await Sell(new { items = Enumerable.Repeat(Item(new string('&', 200), "33.33"), 100) }), "fiscal_issued");

        Assert.Equal("3333.00|3932.94|0.00", Texts(Assert.Single(seller.Receipts), "TOTALS"));
    }

    [Fact]
    public async Task Each_day_is_closed_by_a_Z_report_with_its_totals_before_the_next_days_first_receipt()
    {
        var (seller, day) = (await Register(), Shared.Morning);
        await Reaches(await Sell(), "fiscal_issued");
        await Reaches(await Sell(new { items = new[] { Item("Books", "20000"), Item("Tuition", "50000", "E") } }), "fiscal_issued");

        await Shared.NextMorning();
        await Eventually.Passes(() => Assert.Equal(3, seller.Recorded.Length));
        seller.Network = TraStandIn.Down;
        await Reaches(await Sell(), "fiscal_pending");
        await Shared.NextMorning();
        var last = await Reaches(await Sell(), "fiscal_pending");
        seller.Network = null;
        await Reaches(last, "fiscal_issued");

        Assert.Equal("RCT RCT ZREPORT RCT ZREPORT RCT", string.Join(' ', seller.Recorded.Select(document => document.Name)));
        Assert.Equal(["1|1", "2|2", "1|3", "1|4"], seller.Receipts.Select(receipt => Texts(receipt, "DC", "GC")));
        var report = seller.Recorded[2];
        Assert.Equal($"{day:yyyyMMdd}|191600.00|191600.00|0.00|0.00|0.00|0|0.00|2|0", Texts(report, "ZNUMBER", "TOTALS"));
        Assert.Equal(
            "A-18.00|120000.00|21600.00|B-0.00|0.00|0.00|C-0.00|0.00|0.00|D-0.00|0.00|0.00|E-0.00|50000.00|0.00",
            Texts(report, "VATTOTALS"));
        Assert.Equal("CASH|0.00|CHEQUE|0.00|CCARD|0.00|EMONEY|191600.00|INVOICE|0.00", Texts(report, "PAYMENTS"));
        Assert.StartsWith("118000.00|309600.00|", Texts(seller.Recorded[4], "TOTALS"));
    }

    [Fact]
    public async Task No_table_and_no_log_holds_a_key_a_password_or_a_token()
    {
        var seller = Tra.NewSeller();
        var body = JsonData.Of(seller.Body);
        await School.Api.Idempotent("register").Post(Device, body).Is(201);
        await Reaches(await Sell(), "fiscal_issued");

        var (stored, tables) = (new StringBuilder(Shared.Runner.Output), Shared.Runner.Storage.Clients.Tables);
        await foreach (var table in tables.QueryAsync())
        {
            await foreach (var row in tables.GetTableClient(table.Name).QueryAsync<TableEntity>())
                stored.AppendJoin('\n', row.Select(cell => cell.Value is byte[] bytes ? Encoding.UTF8.GetString(bytes) : cell.Value));
        }

        var everything = $"{stored}".Replace("\\u002B", "+");
        var key = Convert.ToBase64String(seller.Certificate.GetRSAPrivateKey().ExportPkcs8PrivateKey())[600..660];
        Assert.Contains(seller.CertKey, everything);
        Assert.Contains(
            key, File.ReadAllText(Path.Combine(Shared.Runner.DataFolder, "secrets.json")).Replace("\\\\", "\\").Replace("\\u002B", "+"));
        string[] secrets = [key, body["pfx"][600..660], TraSeller.PfxPassword, seller.Password[^32..], seller.Token];
        Assert.All(secrets, secret => Assert.False(everything.Contains(secret), "A table or the log holds it."));
    }

    [Fact]
    public async Task Test_mode_never_calls_TRA_needs_no_pfx_and_is_down_for_one_TIN()
    {
        await School.Test.Post(Device, new { tin = "999999999", cert_key = "10TZ-TESTING" }).Is(201);
        var invoice = await Reaches(await Sell(live: false), "fiscal_pending");
        await Receipt(invoice).Has(new { status = "pending", error = "The simulated TRA is down." });

        await School.Test.Post(Device, JsonData.Of(Tra.NewSeller().Body).With(new { cert_key = "10TZ-TESTING" })).Is(201);

        Assert.Equal("SIM0001", (await Reaches(invoice, "fiscal_issued"))["fiscal_receipt.verification_code"]);
        await Reaches(await Sell(live: false), "fiscal_issued");
        Assert.DoesNotContain(Tra.Server.Requests, call => call.Text.Contains("10TZ-TESTING") || call.Text.Contains("simulator"));
        await School.Live.Get(Device).Fails(404);
    }

    private static string Texts(XElement document, params string[] names) => string.Join('|',
        names.SelectMany(name => document.Element(name).DescendantsAndSelf()).Where(one => !one.HasElements).Select(leaf => leaf.Value));
}
