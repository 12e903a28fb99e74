using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class ImportFormTests : MerchantTest
{
    private const string Imports = "/dashboard/imports";

    public static Upload Csv(string text) => new("fees.csv", Encoding.UTF8.GetBytes(text));

    /// <summary>Answers for the column chooser.</summary>
    public static Dictionary<string, object> Use(params (string Heading, string As)[] uses) =>
        uses.ToDictionary(use => $"column:{use.Heading}", use => (object)use.As);

    [Fact]
    public async Task A_file_is_previewed_confirmed_once_and_texted_and_only_payable_numbers_get_a_slip()
    {
        var (owner, phone) = (await School.SignIn(), new Person(School.Runner));
        var file = Csv(
            $"Jina;Maelezo;Kiasi;Simu\nAsha;T1-1;500,000/=;{phone.Phone}\nJuma;T1-2;many;\nNeema;T1-3;20 000;\nZawadi;T1-4;30 000;\n");

        var preview = await owner.Await((await owner.Open("/dashboard/lipa-numbers")).Link("Import"), "St Marys")
            .Submit("/imports", new { file }).Says("TZS 550,000");
        Assert.StartsWith("3 | Kiasi ", preview.Rows[0]);
        Assert.Equal(
            [$"2 | Asha T1-1 | {phone.Phone} | 500,000", "4 | Neema T1-3 |  | 20,000", "5 | Zawadi T1-4 |  | 30,000"], preview.Rows[1..]);
        Assert.Empty(await Api.List("/v1/till-aliases/"));

        var started = await preview.DoubleClick(preview.Path);
        var done = await owner.Await(started.Path, "Completed");
        Assert.Equal(["TZS 550,000", "3", "0", "0", "1"], done.Html.QuerySelectorAll(".figures dd").Select(figure => figure.TextContent));
        Assert.Null(done.Header("Refresh"));
        Assert.EndsWith("| ST-MARYS | 4 | 1 | TZS 550,000 | Completed", Assert.Single((await owner.Open(Imports)).Rows));
        var numbers = (await Api.List("/v1/till-aliases/", 3)).ToDictionary(bill => bill["name"], bill => bill["alias"]);
        await done.Submit("/remind", new { language = "en" });
        await Eventually.Passes(async () =>
            Assert.EndsWith($"502,500 to Lipa Number {numbers["Asha"]}.", Assert.Single(await phone.Messages())));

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
        var preview = await owner.Await(Imports, "St Marys").Submit("/imports", new { file }).Says("New: the first 100");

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

        var answers = await Task.WhenAll(tabs.Select(tab => tab.Submit(path)));
        var begun = answers.Where(page => !page.Text.Contains("have changed since you looked")).ToList();
        await Task.WhenAll(begun.Select(page => owner.Await(page.Path, "Completed")));

        var imports = await Api.List("/v1/imports/", begun.Count);
        Assert.Equal((50, 50 * (begun.Count - 1)),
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

        Assert.Equal(["name", "memo", "merchant_amount", "phone", "external_id", "expires_at", "admission_number", "due_on"],
            SheetReader.Read(template, []).Value.Headings);
        await page.Submit("/imports", new { file = new Upload("bills.xlsx", template) }).Says("no rows under it", 400);
        await page.Submit("/imports", new { file = KycTests.Pdf }).Says("PDF", 400);
        await page.Submit("/imports").Says("Choose an Excel or CSV file.", 400);
        foreach (var size in new[] { 10_000_001, 12_000_000 })
            await page.Submit("/imports", new { file = new Upload("fees.csv", new byte[size]) }).Says("Split it into smaller files.", 413);
    }

    [Fact]
    public async Task A_list_of_sixty_is_corrected_and_uploaded_again_and_each_pupil_ends_with_one_bill_and_one_text()
    {
        var (bursar, prefix) = (await School.SignIn(Role.Bursar), $"0714{Random.Shared.Next(1000, 9999)}");
        string[] firsts = ["Asha", "Baraka", "Neema", "Daudi", "Zawadi", "Rehema"];
        string[] lasts = ["Juma", "Mushi", "Kileo", "Lema", "Swai", "Mrema", "Shirima", "Kimaro", "Massawe", "Temba"];
        var right = Enumerable.Range(0, 60).Select(n => new[] { $"{firsts[n % 6]} {lasts[n / 6]}", "100000", $"{prefix}{n:D2}" }).ToList();
        var wrong = right.ConvertAll(row => row.ToArray());
        (wrong[3][1], wrong[4][1], wrong[10][1], wrong[20][0], wrong[30][2]) = ("1oo000", "", "1000000", "Nema Lema", $"{prefix}99");
        Upload List(List<string[]> rows) => Csv("Jina,Ada,Chakula,Simu\n" + string.Concat(rows.Select(row =>
            $"{row[0]},{row[1]},{(row[1] == "" ? "" : "20000")},{row[2]}\n")));

        var asked = await bursar.Await(Imports, "St Marys").Submit("/imports", new { file = List(wrong) }).Says("could be the amount");
        var first = await asked.Submit("/columns", new Dictionary<string,
            object>(Use(("Chakula", "merchant_amount")))
        { ["memo"] = "Term 1" });
        await bursar.Await((await first.Says("Import 58 rows").Submit(first.Path)).Path, "Completed");
        var again = await bursar.Submit(Imports, "/imports", new { file = List(right) }).Says("give one memo for all rows")
            .Submit("/columns", new { memo = "term 1" }).Says("Is this the same pupil?");
        await again.Browser.Send(again.Path, again.Borrow(new { plan = "" })).Says("changed since you looked", 400);
        var near = again.Html.QuerySelector("[name='link:22'] option:nth-child(2)").GetAttribute("value");
        var second = await again.Submit("/links", new Dictionary<string, object> { ["link:22"] = near })
            .Says("Amount changed from TZS 1,020,000 to TZS 120,000.");
        Assert.Equal(["0 TZS 0", "3 TZS 360,000", "2 TZS 240,000", "55 TZS 6,600,000", "0"],
            second.Html.QuerySelectorAll(".figures dd").Select(figure => figure.TextContent));
        var done = await bursar.Await((await second.Submit(second.Path)).Path, "Completed");
        await bursar.Await((await done.Submit("/remind")).Path, "Completed");

        var bills = (await Api.Get("/v1/till-aliases/?limit=100").Is(200)).Items();
        Assert.Equal(right.Select(row => $"{row[0]} 120000.00 unpaid +255{row[2][1..]}").Order(),
            bills.Select(bill => $"{bill["name"]} {bill["merchant_amount"]} {bill["status"]} {bill["phone"]}").Order());
        var texted = (await Api.Get("/sandbox/messages/").Is(200)).Items().Select(sms => sms["to"]).Where(to => to.Contains(prefix[1..]));
        Assert.Equal(bills.Select(bill => bill["phone"]).Order(), texted.Order());
        Assert.Equal(60, (await bursar.Open(done.Link("slips"))).Html.QuerySelectorAll(".slips .number").Length);
    }
}
