using System.Text;
using Finova.Core.Foundation;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class ImportFormTests : MerchantTest
{
    private const string Imports = "/dashboard/imports";

    public static Upload Csv(string text) => new("fees.csv", Encoding.UTF8.GetBytes(text));

    [Fact]
    public async Task A_file_is_previewed_confirmed_once_and_texted_and_only_payable_numbers_get_a_slip()
    {
        var (owner, phone) = (await School.SignIn(), new Person(School.Runner));
        var file = Csv(
            $"Jina;Maelezo;Kiasi;Simu\nAsha;T1-1;500,000/=;{phone.Phone}\nJuma;T1-2;many;\nNeema;T1-3;20 000;\nZawadi;T1-4;30 000;\n");

        var preview = await owner.Await((await owner.Open("/dashboard/lipa-numbers")).Link("Import"), "St Marys")
            .Submit("/imports", new { file }).Says("TZS 550,000");
        Assert.StartsWith("3 | merchant_amount ", preview.Rows[0]);
        Assert.Equal(
            [$"2 | Asha T1-1 | {phone.Phone} | 500,000", "4 | Neema T1-3 |  | 20,000", "5 | Zawadi T1-4 |  | 30,000"], preview.Rows[1..]);
        Assert.Empty(await Api.List("/v1/till-aliases/"));

        var started = await preview.DoubleClick(preview.Path, new { send_sms = "true", language = "en" });
        var done = await owner.Await(started.Path, "Completed");
        Assert.Equal(["TZS 550,000", "3", "0", "1", "0"], done.Html.QuerySelectorAll(".figures dd").Select(figure => figure.TextContent));
        Assert.Null(done.Header("Refresh"));
        Assert.EndsWith("| ST-MARYS | 4 | 1 | TZS 550,000 | Completed", Assert.Single((await owner.Open(Imports)).Rows));
        var numbers = (await Api.List("/v1/till-aliases/", 3)).ToDictionary(bill => bill["name"], bill => bill["alias"]);
        await Eventually.Passes(async () =>
            Assert.EndsWith($"502,500 (service fee included) to Lipa Number {numbers["Asha"]}.", Assert.Single(await phone.Messages())));

        await School.Pay(numbers["Asha"], "2500");
        await School.Pay(numbers["Neema"], "20100");
        await owner.Submit($"/dashboard/lipa-numbers/{numbers["Zawadi"]}", "/deactivate");
        var slips = await owner.Open(done.Link("slips")).Says("Left out: 2 Lipa Numbers").Says("Pay TZS 500,000");
        Assert.Equal(numbers["Asha"], Assert.Single(slips.Html.QuerySelectorAll(".slips .number")).TextContent);
    }

    [Fact]
    public async Task A_long_import_refreshes_its_own_page_until_it_ends_and_its_slips_come_in_parts()
    {
        var owner = await School.SignIn();
        var file = Csv("name,memo,amount\n" + string.Concat(Enumerable.Range(1, 201).Select(pupil => $"Pupil {pupil},T1,1000\n")));
        var preview = await owner.Await(Imports, "St Marys").Submit("/imports", new { file }).Says("The first 100 good rows");

        var running = await preview.Submit(preview.Path).Says("of 201 rows");
        Assert.Equal(("3", "201"), (running.Header("Refresh"), running.Html.QuerySelector("progress").GetAttribute("max")));

        var slips = (await owner.Await(running.Path, "Completed")).Link("slips");
        var first = await owner.Open(slips).Says("Part 1 of 2: rows 2 to 201");
        Assert.Equal(200, first.Html.QuerySelectorAll(".slips img").Length);
        Assert.Single((await owner.Open(slips + first.Link("Next part")).Says("Pupil 201")).Html.QuerySelectorAll(".slips img"));
        await owner.Open(slips + "?part=3").Says("Not found", 404);
    }

    [Fact]
    public async Task A_file_confirmed_in_three_tabs_at_once_issues_each_row_once()
    {
        var owner = await School.SignIn();
        var file = Csv("name,memo,amount\n" + string.Concat(Enumerable.Range(1, 50).Select(pupil => $"Pupil {pupil},T1,1000\n")));
        var path = (await owner.Await(Imports, "St Marys").Submit("/imports", new { file })).Path;
        var tabs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => owner.Open(path)));

        await Task.WhenAll(tabs.Select(async tab => await owner.Await((await tab.Submit(path)).Path, "Completed")));

        var imports = await Api.List("/v1/imports/", 3);
        Assert.Equal((50, 100),
            ((int)imports.Sum(one => one.Number("issued_count")), (int)imports.Sum(one => one.Number("existing_count"))));
        Assert.Equal(50, (await Api.Get("/v1/till-aliases/?limit=100").Is(200)).Items().Count);
    }

    [Fact]
    public async Task The_date_order_and_encoding_chosen_with_a_file_hold_for_its_import_and_the_other_mode_cannot_see_it()
    {
        var owner = await School.SignIn();
        var file = new Upload("fees.csv", [.. "name,memo,amount,last day\nZo"u8, 0x89, .. ",T1,1000,01/02/2099\n"u8]);

        var preview = await owner.Await(Imports, "St Marys")
            .Submit("/imports", new { file, date_order = "month_first", encoding = "ibm850" });
        Assert.Equal(["2 | Zoë T1 | 2 Jan 2099, 23:59 | 1,000"], preview.Rows);
        await preview.Submit(preview.Path);

        var bill = (await Api.List("/v1/till-aliases/", 1))[0].Has(new { name = "Zoë" });
        Assert.StartsWith("2099-01-02", bill["expires_at"]);
        await owner.SwitchTo("live");
        await owner.Open(preview.Path).Says("choose the file again", 404);
    }

    [Fact]
    public async Task The_template_has_the_columns_and_no_rows_and_a_file_that_is_refused_says_what_to_do()
    {
        var owner = await School.SignIn();
        var page = await owner.Await(Imports, "St Marys");
        var template = (await owner.Open(page.Link("template"))).Bytes;

        Assert.Equal(["name", "memo", "merchant_amount", "phone", "external_id", "expires_at"], SheetReader.GuessHeadings(template).Value);
        await page.Submit("/imports", new { file = new Upload("bills.xlsx", template) }).Says("no rows under it", 400);
        await page.Submit("/imports", new { file = KycTests.Pdf }).Says("PDF", 400);
        await page.Submit("/imports").Says("Choose a CSV or .xlsx file.", 400);
        foreach (var size in new[] { 10_000_001, 12_000_000 })
            await page.Submit("/imports", new { file = new Upload("fees.csv", new byte[size]) }).Says("Split it into smaller files.", 413);
    }
}
