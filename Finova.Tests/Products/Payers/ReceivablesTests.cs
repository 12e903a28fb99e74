using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Products;

public sealed class ReceivablesTests : MerchantTest
{
    private const string Reminders = "/v1/reminders/";

    private readonly string _phone = $"+255755{Random.Shared.Next(100_000, 999_999)}";

    [Fact]
    public async Task A_class_is_one_group_in_any_case_and_its_download_has_only_that_class()
    {
        foreach (var form in new[] { "Std 4", "std 4 ", "Std 5" }) await School.Issue(new { metadata = new { @class = form } });
        var bursar = await School.SignIn(Role.Bursar);

        var page = await bursar.Open("/dashboard/who-owes?entity_id=ST-MARYS&group_by=class&group=STD 4").Says("on 2 open bills");

        var lines = System.Text.Encoding.UTF8.GetString((await bursar.Open(page.Link("Download CSV"))).Bytes).Trim().Split("\r\n");
        Assert.Equal(["group", "std 4", "std 4"], lines.Select(line => line.Split(',')[^1].Trim('"', ' ').ToLowerInvariant()));
        Assert.Equal(2, (await Api.Get("/v1/receivables/?entity_id=ST-MARYS&group_by=class").Is(200)).Items("receivables.groups").Count);
    }

    [Fact]
    public async Task What_is_owed_is_aged_by_due_day_and_grouped_by_any_key()
    {
        foreach (var (days, form) in new[] { (0, "1"), (1, "1"), (30, "1"), (31, "2"), (90, "2"), (91, null) })
            await School.Issue(new { merchant_amount = "1000", due_on = DaysAgo(days), metadata = new { @class = form } });
        await School.Pay(await School.Issue(new { merchant_amount = "1000" }), "5");
        await School.Pay(await School.Issue());
        await Api.Post($"/v1/till-aliases/{await School.Issue()}/deactivate/").Is(200);

        var report = await Api.Get("/v1/receivables/?entity_id=ST-MARYS&group_by=class").Is(200, "receivables")
            .Has(new { amount_due = "7030.00", bill_count = 7 });

        report.At("ageing")
            .Has(new { not_due = "2005.00", days_1_30 = "2010.00", days_31_60 = "1005.00", days_61_90 = "1005.00", over_90 = "1005.00" });
        Assert.Equal(["1 3015.00", "2 2010.00", " 2005.00"], report.Items("groups").Select(group =>
            $"{group["key"]} {group["amount_due"]}"));
        Assert.Contains($",{DaysAgo(91)},91,", (await Api.Get("/v1/till-aliases/export/?status=open")).Text);
        var owner = await School.SignIn();
        await owner.Open("/dashboard/").Says("TZS 7,030 is outstanding");
        var groups = await owner.Open("/dashboard/who-owes?group_by=class");
        await owner.Open(groups.Link("2")).Says("TZS 2,010 on 2 open bills").Says("90 days overdue");
    }

    [Fact]
    public async Task Open_bills_are_paged_across_entities_newest_first()
    {
        await School.Entity(new { entity_id = "ST-JUDES" });
        List<string> open = [];
        for (var bill = 0; bill < 9; bill++)
        {
            open.Insert(0,
            await School.Issue(new { entity_id = bill % 3 == 0 ? "ST-JUDES" : "ST-MARYS" }));
        }

        await School.Pay(open[4]);
        open.RemoveAt(4);

        List<string> listed = [];
        for (var cursor = ""; cursor is not null;)
        {
            var page = await Api.Get($"/v1/till-aliases/?status=open&limit=2&cursor={cursor}").Is(200);
            listed.AddRange(page.Items().Select(bill => bill["alias"]));
            cursor = page["next_cursor"];
        }

        Assert.Equal(open, listed);
    }

    [Fact]
    public async Task Each_phone_gets_one_text_a_day_and_everyone_who_gets_none_is_named()
    {
        var (asha, juma) = (await School.Issue(new { name = "Asha", phone = _phone }),
            await School.Issue(new { name = "Juma", phone = _phone }));
        await School.Issue(new { name = "Neema" });
        await School.Issue(new { name = "Baraka", phone = "0712000806" });
        await School.Pay(asha, "2500");
        var body = JsonData.Of(new { entity_id = "ST-MARYS", language = "en" });

        await Api.Post(Reminders, body.With(new { dry_run = true })).Is(200, "reminder")
            .Has(new { phone_count = 2, amount_due = "1505000.00" });
        await Api.Post(Reminders, body.With(new { overdue_only = true })).Is(201, "reminder").Has(new { phone_count = 0 });
        var sent = await Completed(await Api.Post(Reminders, body).Is(201, "reminder"));
        var again = await Completed(await Api.Post(Reminders, body).Is(201, "reminder"));

        Assert.Equal(["Baraka not_sent", "Neema no_phone"], Unreached(sent));
        Assert.Equal(["Asha reminded_today", "Baraka not_sent", "Juma reminded_today", "Neema no_phone"], Unreached(again));
        Assert.Equal(
            $"St Marys Primary: Asha, INV-2026-00481. Pay TZS 500,000 to Lipa Number {asha}. Juma, INV-2026-00481. "
            + $"Pay TZS 502,500 to Lipa Number {juma}. "
            + "In all TZS 1,002,500.", Assert.Single(await Texts()));
    }

    [Fact]
    public async Task Text_them_shows_who_first_and_names_the_standing_number()
    {
        var account = await School.PayerAccount(phone: _phone);
        await School.Issue(new { customer_id = account["customer_id"] });
        await School.Issue(new { name = "Neema" });
        var page = await (await School.SignIn(Role.Bursar)).Open("/dashboard/who-owes");

        var asking = await page.Browser.Send("/dashboard/who-owes/remind", page.Fill("/remind")).Says("No phone, so not texted: Neema.");
        Assert.Empty(await Texts());
        await page.Browser.Await((await asking.Submit("/remind")).Path, "Completed");

        Assert.EndsWith($"Lipa TZS 502,500 kwa Lipa Namba {account["alias"]}. {account["url"]}", Assert.Single(await Texts()));
    }

    private static string DaysAgo(int days) => $"{EastAfrica.DayOf(DateTimeOffset.UtcNow).AddDays(-days):O}";

    private static IEnumerable<string> Unreached(JsonData reminder) =>
        reminder.Items("not_reached").Select(one => $"{one["name"]} {one["reason"]}").Order();

    private Task<JsonData> Completed(JsonData reminder) =>
        Eventually.Passes(() => Api.Get($"{Reminders}{reminder["id"]}/").Is(200, "reminder").Has(new { status = "completed" }));

    private async Task<List<string>> Texts() =>
        [.. (await Api.Get("/sandbox/messages/").Is(200)).Items().Where(sms => sms["to"] == _phone).Select(sms => sms["text"])];
}
