using Finova.Tests.Compatibility;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class DownloadTests : MerchantTest
{
    private const string Account = "0150000000001";

    private static readonly string[] Memos =
    [
        "=2+2", Account, "12345678901234567890", "+255712000001", "Ada — Ng’ombe é 🎓, \"Term 1\"", "1/2", "12E3", "a;=1+1", "<b>&_x0041_",
    ];

    [Fact]
    public async Task A_CSV_guards_only_the_text_that_a_spreadsheet_would_change()
    {
        var id = await School.Imported(FileOf([.. Memos, "80000019", "504-123456", "-1+1"]));

        var reply = await Api.Get($"/v1/imports/{id}/result.csv");

        var rows = ExportTests.Rows(reply);
        Assert.Equal(
            [
                "'=2+2", "=\"0150000000001\"", "=\"12345678901234567890\"", "=\"+255712000001\"", "Ada — Ng’ombe é 🎓, \"Term 1\"",
                "=\"1/2\"", "=\"12E3\"", "a;=1+1", "<b>&_x0041_", "80000019", "504-123456", "'-1+1",
            ],
            rows.Select(row => row["memo"]));
        Assert.All(rows, row => Assert.Matches(@"^\d{8}$", row["alias"]));
        Assert.StartsWith(
            "\uFEFFrow,name,memo,merchant_amount,phone,external_id,expires_at,alias,expected_total,status,error,sheet,standing_alias\r\n",
            reply.Text,
            StringComparison.Ordinal);
        Assert.Contains(",\"a;=1+1\",", reply.Text);
        Assert.StartsWith($"attachment; filename={id}-result.csv", reply.Header("Content-Disposition"));
    }

    [Theory, InlineData("csv"), InlineData("xlsx")]
    public async Task An_imports_result_has_every_row_and_can_be_sent_again_as_it_is(string format)
    {
        var rows = Memos.Select((memo, index) => $"Fees,{Quoted(memo)},500000,0712000001,00{index},2099-01-31\n");
        var id = await School.Imported($"name,memo,amount,phone,external_id,expires_at\n{string.Concat(rows)}Fees,Unpriced,,,,\n");

        var file = (await Api.Get($"/v1/imports/{id}/result.{format}")).Bytes;

        Assert.Equal([.. Memos.Select(_ => "issued"), "error"], Files.Down(file, "status").Select(cell => cell.Text));
        Assert.StartsWith("amount ", Files.Down(file, "error")[^1].Text);
        await School.Bill(Files.Down(file, "alias")[1].Text).Has(new { memo = Account, expected_total = "502500.00" });
        var again = await Api.Post($"{Files.ImportPath}&dry_run=true", file).Is(200, "import")
            .Has(new { total = "4500000.00", error_count = 1 });
        Assert.Equal(Memos, again.Items("rows").Select(row => row["memo"]));
        again.Items("rows")[1].Has(new { phone = "+255712000001", external_id = "001", expires_at = "2099-01-31T20:59:59.000Z" });
        var shown = await (await School.SignIn()).Send($"/dashboard/imports/{id}/result.{format}", null);
        Assert.Equal(Files.Down(file, "alias"), Files.Down(shown.Bytes, "alias"));
    }

    [Fact]
    public async Task A_workbook_marks_a_character_that_XML_cannot_hold()
    {
        await School.Collect();
        await School.ChargeBack("1000", new { reason = "a\u000Bb\uFFFFc\nd" }).Is(201);

        var file = (await Api.Get("/v1/ledger/export/?entity_id=ST-MARYS&format=xlsx")).Bytes;

        Assert.Equal("a\uFFFDb\uFFFDc\nd", Files.Down(file, "description")[1].Text);
        Assert.Equal([500000m, -1000m], Files.Down(file, "amount").Select(cell => cell.Number));
    }

    [Fact]
    public async Task An_export_goes_on_past_a_page_that_its_filter_left_empty()
    {
        var oldest = await School.Issue();
        await School.Pay(oldest);
        await School.Imported(FileOf(Enumerable.Range(0, 1110).Select(index => $"INV-{index}")));
        const string Filter = "?entity_id=ST-MARYS&status=paid";
        var page = await Api.Get($"/v1/till-aliases/{Filter}&limit=100").Is(200);
        Assert.True(page.Items().Count == 0 && page["next_cursor"] is not null, $"{page}");

        var paid = ExportTests.Rows(await Api.Get($"/v1/till-aliases/export/{Filter}"));

        Assert.Equal(oldest, Assert.Single(paid)["alias"]);
        foreach (var format in new[] { "csv", "xlsx" })
        {
            var all = (await Api.Get($"/v1/till-aliases/export/?entity_id=ST-MARYS&format={format}")).Bytes;
            Assert.Equal((1111, 555500000m), (Files.Down(all, "alias").Distinct().Count(), Files.Sum(all, "merchant_amount")));
        }
    }

    [Fact]
    public async Task A_pages_buttons_download_what_its_filters_show()
    {
        await School.Collect();
        await School.Pay(await School.Issue(), "603000");
        var batch = (await School.Settle())["id"];
        await School.Issue(new { merchant_amount = "7000" });
        var browser = await School.SignIn();

        (string Page, string Column, int Rows, decimal Total)[] pages =
        [
            ("payments", "amount", 2, 1105500), ("payments?exception=overpaid", "amount", 1, 603000),
            ("lipa-numbers?status=unpaid", "merchant_amount", 1, 7000), ("entities/ST-MARYS/ledger", "amount", 4, 0),
            ($"settlements/{batch}", "amount", 2, 1000000),
        ];
        foreach (var (path, column, rows, total) in pages)
        {
            var page = await browser.Open($"/dashboard/{path}");
            Assert.Equal(rows, page.Html.QuerySelector("tbody").Children.Length);
            foreach (var button in new[] { "Download CSV", "Download for Excel" })
            {
                var file = (await browser.Send(page.Link(button), null)).Bytes;
                // A batch's file also has what was brought and carried forward.
                Assert.Equal((path, rows + (path.Contains(batch) ? 2 : 0), total),
                    (path, Files.Down(file, column).Length, Files.Sum(file, column)));
            }
        }
    }

    [Fact]
    public async Task A_bad_format_or_range_is_refused_before_any_file_begins()
    {
        await Api.Get("/v1/payments/export/?format=hledger").Rejects("format");
        await Api.Get("/v1/till-aliases/export/?status=lost").Rejects("status");
        await Api.Get("/v1/ledger/export/?entity_id=ST-MARYS&from=2027-02-01&to=2027-01-01").Rejects("to");
        Assert.Empty(ExportTests.Rows(await Api.Get("/v1/payments/export/")));
    }

    [Fact, Trait("Suite", "Tools")]
    public async Task LibreOffice_sums_a_batchs_lines_and_keeps_every_digit_and_memo_of_its_payments()
    {
        await School.Change(
            new { settlement_method = "bank", bank_name = "CRDB", bank_account_number = Account, bank_account_name = "St Marys" });
        foreach (var memo in Memos) await School.Collect(memo: memo);
        await School.ChargeBack("200000").Is(201);
        var batch = await School.Settle().Has(new { amount = "4300000.00" });
        var lines = $"/v1/settlements/{batch["id"]}/lines/export/?";
        using var scratch = new Scratch();
        foreach (var format in new[] { "csv", "xlsx" })
        {
            foreach (var (name, path) in new[] { ("lines", lines), ("payments", "/v1/payments/export/?entity_id=ST-MARYS&") })
            {
                var reply = await Api.Get($"{path}format={format}");
                await File.WriteAllBytesAsync(scratch.PathOf($"{name}-{format}.{format}"), reply.Bytes);
            }
        }

        // Flat OpenDocument says what each cell became: its type, its value and what it shows.
        string[] convert = ["soffice", $"-env:UserInstallation=file://{scratch.PathOf("profile")}", "--headless", "--convert-to", "fods"];
        await scratch.RunAsync([.. convert, "lines-xlsx.xlsx", "payments-xlsx.xlsx"]);
        // Commas, double quotes, UTF-8, and as in Excel: dates are detected and formulas evaluated.
        await scratch.RunAsync(
            [.. convert, "--infilter=CSV:44,34,76,1,,1033,false,true,false,false,false,0,true", "lines-csv.csv", "payments-csv.csv"]);

        foreach (var (format, guard) in new[] { ("xlsx", ""), ("csv", "'") })
        {
            string[] memos = [guard + Memos[0], .. Memos[1..]];
            var payments = CalcSheet.Read(scratch.PathOf($"payments-{format}.fods"));
            Assert.Equal(memos.Order(StringComparer.Ordinal), payments["memo"].Select(cell => cell.Shown).Order(StringComparer.Ordinal));
            var sheet = CalcSheet.Read(scratch.PathOf($"lines-{format}.fods"));
            Assert.Equal(4300000m, sheet["amount"].Sum(cell => cell.Number));
            Assert.Equal(-200000m, sheet["amount"][^1].Number);
            var described = Memos.Select(memo => $"{(memo[0] is '=' or '+' ? guard : "")}{memo}, Term 1 fees");
            Assert.Equal([.. described, "Disputed"], sheet["description"].Select(cell => cell.Shown));
            Assert.All(sheet["destination"], cell => Assert.Equal(("string", Account), (cell.Type, cell.Shown)));
            Assert.All(sheet["date"], cell => Assert.Equal("date", cell.Type));
        }
    }

    private static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    private static string FileOf(IEnumerable<string> memos) =>
        "name,memo,amount\n" + string.Concat(memos.Select(memo => $"Fees,{Quoted(memo)},500000\n"));
}
