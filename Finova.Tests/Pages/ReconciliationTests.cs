using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Products;
using Finova.Tests.Support;
using static Finova.Tests.Pages.ImportFormTests;

namespace Finova.Tests.Pages;

/// <summary>Other tests' payments are missing from every statement here, so that outcome is only searched for these tests' own.</summary>
public sealed class ReconciliationTests : MerchantTest
{
    private const string Home = "/staff/reconciliation", Header = "transid,utilityref,amount";

    /// <summary>Days on which the runner had no payments.</summary>
    private const string LongAgo = "2020-03-02";

    [Fact]
    public async Task Every_row_has_one_outcome_and_each_outcome_its_count_and_totals()
    {
        var (staff, alias) = (await Staff(), await School.Issue());
        var ids = Enumerable.Range(0, 10).Select(_ => Merchant.NewTransid()).ToArray();
        foreach (var transid in ids[..5]) await Arrive(alias, transid);
        await Arrive("99999990", ids[5]);

        // Their day is not ours, as near midnight.
        var page = await Reconcile(staff, $"""
            Collections report
            Transaction ID;Lipa Namba;Amount;Currency;Status;Date
            {ids[0]};{alias};1,000.00;TZS;Success;{LongAgo} 23:59
            {ids[1]};{alias};1500;TZS;Success;{LongAgo}
            {ids[2]};12345678;1000;TZS;Success;{LongAgo}
            {ids[3]};{alias};1000;USD;Success;{LongAgo}
            {ids[4]};{alias};1000;TZS;Failed;{LongAgo}
            {ids[5]};99999990;1000;TZS;Success;{LongAgo}
            {ids[0]};{alias};1000;TZS;Success;{LongAgo}
            {ids[6]};{alias};700;TZS;Failed;{LongAgo}
            {ids[6]};{alias};700;TZS;Success;{LongAgo}
            {ids[7]};{alias};many;TZS;Success;{LongAgo}
            {ids[8]};{alias};1000;TZS;Pending;{LongAgo}
            {ids[9]};{alias};10;TZS;Success;{LongAgo}
            {ids[9]};{alias};20;TZS;Success;{LongAgo}
            Total;;9,999;;;
            """);

        Assert.Equal(
            ["Matched 2 TZS 2,000", "Missing here 1 TZS 700", "Missing there 0", "Mismatched 7 TZS 4,530, USD 1,000", "Failed 1 TZS 700",
                "Unreadable 2"],
            Figures(page.Says("Statement of 2 Mar 2020")));
        Assert.Contains("Row 8. Waits in the exception queue", (await Rows(page, "Matched"))[1]);
        string[] why = ["here as TZS 1,000.", $"here for {alias}.", "here as TZS 1,000.", "says that it failed", "Row 3 has", "Row 15 has",
            "Row 14 has"];
        Assert.All(why.Zip(await Rows(page, "Mismatched")), one => Assert.Contains(one.First, one.Second));
        Assert.Collection(await Rows(page, "Unreadable"),
            row => Assert.Contains("Row 12. Amount \"many\"", row), row => Assert.Contains("Row 13. Status \"Pending\" is neither", row));
        Assert.Contains(page.Path, (await staff.Open(Home)).Html.QuerySelectorAll("td a").Select(link => link.GetAttribute("href")));
    }

    [Fact]
    public async Task Only_the_aggregators_money_of_that_mode_is_missing_there_and_only_once()
    {
        var (staff, alias) = (await Staff(), await School.Issue());
        var (listed, lacking, stray, failed, booked) = (Id(), Id(), Id(), Id(), Id());
        await School.Notify(Merchant.Notification(alias, new { transid = failed, result = "FAILED" }));
        foreach (var transid in new[] { listed, lacking, lacking }) await Arrive(alias, transid);
        await Arrive("99999990", stray);
        await Api.Post("/v1/test/payments/", new { alias, amount = "1000" }).Is(201);
        await School.Becomes(await School.AskFor(alias, "0712000001"), "succeeded");
        await (await Reconcile(staff, $"{Header}\n{booked},{alias},5", LongAgo)).Submit("/book/2").Says("Row 2 has been taken in");
        await School.GoLive();
        var live = Id();
        await Arrive(await School.Issue(), live);

        var rows = await Rows(await Reconcile(staff, $"{Header}\n{listed},{alias},1000", Day(-1), Day(1)), "Missing there");

        Assert.StartsWith(lacking, Assert.Single(rows, row => row.Contains(School.Account().Value)));
        Assert.Contains("Waits in the exception queue", Assert.Single(rows, row => row.Contains(stray)));
    }

    [Fact]
    public async Task A_missing_row_is_booked_once_with_its_webhook_however_often_it_is_pressed_or_notified()
    {
        var (staff, alias, transid, stray) = (await Staff(), await School.Issue(), Id(), Id());
        var page = await Reconcile(
            staff, $"{Header},msisdn,operator\n{transid},{alias},\"502,500\",787000009,MPESA-TZ\n{stray},<b id=injected>,900,,", LongAgo);
        var otherTab = await staff.Open(page.Path);

        var after = await page.DoubleClick("/book/2").Says("Has since arrived as TZS 502,500");
        await otherTab.Submit("/book/2").Says("Row 2 has been taken in");
        await after.Submit("/book/3").Says("Waits in the exception queue");
        await School.Notify(Merchant.Notification(alias, new { transid }));
        await School.Runner.Storage.Judged(transid);

        await School.Webhook(
            (await School.Payment(transid)).Has(new { amount = "502500.00", phone = "+255787000009", channel = "MPESA-TZ" }));
        await School.Balance().Has(new { available = "500000.00", excess = "0.00" });
        Assert.Single(await School.Runner.Storage.Cases(stray));
        Assert.Null(after.Html.QuerySelector("#injected, form[action$='/book/2']"));
        await staff.Send($"{page.Path}/book/9", page.Borrow(new { place = "0-0" })).Says("no such missing payment", 404);
    }

    [Fact]
    public async Task A_payment_is_late_only_if_the_statement_dates_it_after_its_bill_expired()
    {
        var (staff, alias, early, late) = (await Staff(), await School.Issue(), Id(), Id());
        var book = BookId.Of(new Realm(School.Account(), Mode.Test), new("ST-MARYS"));
        var (_, id) = await School.Runner.Storage.Get<Core.Ledger.NumberDirectory>().FindAsync(Mode.Test, new(alias));
        await Change<Core.Ledger.Bill>(book, id, bill =>
            bill with { ExpiresAt = new DateTimeOffset(2020, 3, 2, 23, 59, 59, TimeSpan.FromHours(3)) });
        var page = await Reconcile(staff, $"{Header},date\n{early},{alias},1000,{LongAgo}\n{late},{alias},2000,2020-03-03 00:01");

        await page.Submit("/book/2").Submit("/book/3");

        await School.Payment(early).Has(new { exception = "partial", excess = "0.00" });
        await School.Payment(late).Has(new { exception = "late", excess = "2000.00" });
    }

    [Fact]
    public async Task A_push_without_a_notification_accounts_for_one_row_or_is_missing_there()
    {
        await School.GoLive();
        var (staff, first, second) = (await Staff("live"), Id(), Id());
        var (named, alike, lacking) = (await Push(), await Push(), await Push());

        var page = await Reconcile(staff, $"""
            {Header},msisdn
            {named["reference"]},{named["alias"]},502500,
            {first},{alike["alias"]},502500,255712000001
            {second},{alike["alias"]},502500,255712000001
            """, Day(-1), Day(1));

        Assert.Equal(["Matched 2 TZS 1,005,000", "Missing here 1 TZS 502,500"], Figures(page)[..2]);
        Assert.Single(await Rows(page, "Missing there"), row => row.Contains($"{lacking["payment_id"]} for Sandbox merchant"));
        await page.Says("already has a payment of this amount").Submit("/book/4").Approved();
        await School.Balance().Has(new { available = "1500000.00", excess = "502500.00" });
    }

    [Fact]
    public async Task Unknown_headings_are_mapped_once_and_the_mapping_can_be_changed()
    {
        var (staff, alias, transid, receipt) = (await Staff(), await School.Issue(), Id(), $"Receipt {Id()}");
        await Arrive(alias, transid);
        var file = Csv($"{receipt},Account,Amount (net),Amount (gross),Day\n{transid},{alias},990,1000,02/03/2020");
        var asked = await staff.Submit(Home, Home, new { file }).Says("Statement columns");
        await asked.Says(transid).Submit("/columns").Says("Choose a column for Transid", 400);
        await asked.Submit("/columns", Use((receipt, "transid"), ("Account", "transid"))).Says("only one column for Transid", 400);
        (string, string)[] chosen = [(receipt, "transid"), ("Account", "alias"), ("Amount (net)", "amount")];
        await asked.Submit("/columns", Use(chosen)).Says("the file has no dates", 400);
        var undecided = await asked.Submit("/columns", Use([.. chosen, ("Day", "date")])).Says("its day or its month first", 400);
        var wrong = await Done(await undecided.Submit("/columns", new { date_order = "day_first" }));
        Assert.Contains("Mismatched 1 TZS 990", Figures(wrong));
        await staff.Submit(wrong.Link("Change columns"), "/columns", Use(("Amount (net)", ""), ("Amount (gross)", "amount")))
            .Says("Statement of");

        var again = await Done(await staff.Submit(Home, Home, new { file }));
        Assert.Contains("Matched 1 TZS 1,000", Figures(again.Says("Statement of 2 Mar 2020")));
    }

    [Fact]
    public async Task A_statement_of_several_parts_pages_through_every_row_and_books_from_any_page()
    {
        var (staff, alias, prefix) = (await Staff(), await School.Issue(), Id());
        var lines = Enumerable.Range(2, 209).Select(row => $"{prefix}-{row},{alias},100,{(row % 3 == 0 ? "Success" : "Failed")}");

        var page = await Reconcile(staff, $"{Header},result\n{string.Join('\n', lines)}", LongAgo);

        Assert.Contains("Missing here 70 TZS 7,000", Figures(page));
        Assert.Equal(Enumerable.Range(1, 70).Select(n => $"{prefix}-{n * 3}"),
            (await Rows(page, "Missing here")).Select(row => row.Split(' ')[0]));
        await staff.Submit(page.Link("Next page"), "/book/210").Says("Row 210. Has since arrived");
        await School.Payment($"{prefix}-210");
    }

    [Fact]
    public async Task A_file_that_is_no_statement_is_refused_and_one_without_days_is_asked_for_them()
    {
        var staff = await Staff();

        await staff.Submit(Home, Home, new { file = KycTests.Pdf }).Says("PDF", 400);
        await staff.Submit(Home, Home, new { file = Csv($"{Header}\nA,1,1") }).Submit("/columns").Says("the file has no dates", 400);
        await staff.Submit(Home, Home, new { file = Csv($"{Header}\nA,1,1"), from = LongAgo, to = "2021-03-02" })
            .Submit("/columns").Says("within 92 days", 400);
    }

    [Fact]
    public async Task A_wallets_statement_offers_only_completed_money_in_that_was_not_given_back()
    {
        var (staff, alias) = (await Staff(), await School.Issue());
        var ids = Enumerable.Range(0, 9).Select(_ => Id()).ToArray();
        await Arrive(alias, ids[7]);
        await Arrive(alias, ids[8]);

        var page = await Reconcile(staff, $"""
            Receipt No.;Completion Time;Details;Hali ya muamala;Paid In;Withdrawn;Balance;Lipa Namba
            {ids[0]};{LongAgo} 10:00;School fees;Imekamilika;700.00;;700.00;{alias}.0
            {ids[0]};{LongAgo} 10:00;Pay Bill Charge;Imekamilika;;-7.00;693.00;
            {ids[1]};{LongAgo} 10:01;School fees;Imeshindwa;900.00;;693.00;{alias}
            {ids[2]};{LongAgo} 10:02;To bank;Imekamilika;;-600.00;93.00;{alias}
            {ids[3]};{LongAgo} 10:03;School fees;Imekamilika;50.00;;143.00;{alias}
            {ids[4]};{LongAgo} 10:04;Reversal of {ids[3]};Imekamilika;;-50.00;93.00;
            {ids[5]};{LongAgo} 10:05;School fees;Imekamilika;60.00;;153.00;{alias}
            {ids[6]};{LongAgo} 10:06;Reversal;Imekamilika;;-60.00;93.00;
            {ids[7]};{LongAgo} 10:07;School fees;Imekamilika;1000.00;;1093.00;{long.Parse(alias):#,##0}
            {ids[8]};{LongAgo} 10:08;School fees;Reversed;1000.00;;1093.00;{alias}
            """);

        Assert.Equal(
            ["Matched 1 TZS 1,000", "Missing here 1 TZS 700", "Missing there 0", "Mismatched 1 TZS 1,000", "Failed 1 TZS 900",
                "Unreadable 0",
                "Debit 1 TZS 600", "Charge 1 TZS 7", "Reversal 4 TZS 220"], Figures(page));
        await page.Says("Not used: Details, Balance").Submit("/book/2");
        await School.Payment(ids[0]).Has(new { amount = "700.00", alias });
    }

    [Theory]
    [InlineData("Dr/Cr", "500000,DR", "CR"), InlineData("Upande", "500000,Debit", "Credit"), InlineData("Note", "(500000),", "")]
    [InlineData("Note", "500000 DR,", ""), InlineData("Note", "500000-,", "")]
    public async Task A_banks_debit_is_listed_as_one_even_if_its_column_was_not_chosen(string heading, string debit, string credit)
    {
        var (staff, alias, layout) = (await Staff(), await School.Issue(), $"Branch {Id()}");
        var file = Csv(
            $"Txn ID,Narration,Amount,{heading},{layout}\n{Id()},TIPS {alias} fees,{debit}\n{Id()},TIPS {alias} fees,900,{credit}");

        var asked = await staff.Submit(Home, Home, new { file, from = LongAgo }).Says("Statement columns").Says(layout);
        var page = await Done(await asked.Submit("/columns", Use(("Narration", "alias"))));

        Assert.Subset(Figures(page).ToHashSet(), new HashSet<string> { "Debit 1 TZS 500,000", "Missing here 1 TZS 900" });
        Assert.Contains($"| {alias} |", Assert.Single(page.Rows));
    }

    private static string Id() => Merchant.NewTransid();

    private static string Day(int fromToday) => $"{DateTime.UtcNow.AddDays(fromToday):yyyy-MM-dd}";

    private static Upload Csv(string text) => new("statement.csv", Encoding.UTF8.GetBytes(text));

    private static async Task<Shown> Reconcile(Browser staff, string csv, string from = "", string to = "")
    {
        var page = await staff.Submit(Home, Home, new { file = Csv(csv), from, to });
        return await Done(page.Path.EndsWith("/columns") ? await page.Submit("/columns") : page);
    }

    private static Task<Shown> Done(Shown started) => Eventually.Passes(async () =>
    {
        var page = await started.Says("Statement of").Browser.Open(started.Path);
        Assert.DoesNotContain("Matching:", page.Text);
        return page;
    }, seconds: 90);

    private static string[] Figures(Shown page) =>
        [.. page.Html.QuerySelectorAll(".figures > div")
            .Select(one => string.Join(' ', one.Children.Select(part => part.TextContent.Trim())))];

    private static async Task<List<string>> Rows(Shown page, string outcome)
    {
        List<string> rows = [.. (page = await page.Browser.Open(page.Link(outcome))).Rows];
        while (page.Text.Contains("Next page")) rows.AddRange((page = await page.Browser.Open(page.Link("Next page"))).Rows);
        return rows;
    }

    private async Task<Browser> Staff(string mode = "test") => (await (await School.Runner.SignInStaff()).SwitchTo(mode)).Browser;

    private async Task Arrive(string alias, string transid)
    {
        await School.Notify(Merchant.Notification(alias, new { transid, amount = "1000" }));
        await School.Runner.Storage.Judged(transid);
    }

    /// <summary>A push that a status call has confirmed, as if a real provider had taken it.</summary>
    private async Task<JsonData> Push()
    {
        var push = await School.Becomes(await School.Ask(), "succeeded");
        var id = ObjectId.Restore(push["id"]);
        await Change<PaymentRequest>(id.BookIn(new Realm(School.Account(), Mode.Live)), id, request => request with { Simulated = null });
        return push;
    }

    private Task Change<T>(BookId book, ObjectId id, Func<T, T> change) where T : class => School.Runner.Storage.Get<Writer>()
        .ChangeAsync(book.Partition, async transaction => transaction.Put(id.RowKey, change(await transaction.ReadAsync<T>(id.RowKey))));
}
