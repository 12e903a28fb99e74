using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Tests.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Pages;

public sealed class PositionTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    [Fact]
    public async Task Finance_counts_the_cash_records_a_cost_withdraws_fees_and_reconciles_the_banks_statement()
    {
        await School.GoLive();
        await School.Pay(await School.Issue());
        var batch = await School.Settle("paid");
        var staff = await School.Runner.SignInStaff();

        await staff.Submit("/staff/position", "/costs", new { amount = "500", description = "Bank charges" }).Approved();
        var page = await staff.Open("/staff/position");
        await page.Submit("/withdraw", new { amount = "2,001" }).Says("at most TZS 2,000", 400);
        await page.Submit("/withdraw", new { amount = "1,500" }).Approved();
        page = await staff.Await("/staff/position", "Less fees withdrawn1,500").Says("Cash that should exist500");
        var off = await page.Submit("/count", new Dictionary<string,
            object>
        { ["accounts[0].name"] = "Bank", ["accounts[0].balance"] = "0" })
            .Says("short by TZS 500, and nobody has explained it");
        Assert.DoesNotContain("nobody has explained", (await off.Submit("/explain", new { note = "A charge" })).Text);
        var own = await staff.Open((await staff.Open(page.Link("providers' costs"))).Link("Finova's own")).Says("Bank charges");
        await own.Submit("/costs/reverse").Approved();
        await staff.Open("/staff/position").Says("Cash that should exist1,000");
        Assert.EndsWith(",MPESA-TZ,1,502500.00,2500.00,TZS\r\n",
            Encoding.UTF8.GetString((await staff.Open("/staff/position/volumes")).Bytes));

        var file = ImportFormTests.Csv(
            $"Narration,Debit,Credit\nTRF {batch["reference"]} ST MARYS,\"500,000\",\nCheque 17,9000,\nTIPS,,502500");
        var today = $"{EastAfrica.DayOf(DateTimeOffset.UtcNow):O}";
        var run = await staff.Submit("/staff/reconciliation", "/reconciliation", new { file, is_money_out = "true", from = today })
            .Submit("/columns", ImportFormTests.Use(("Narration", "transid")));
        var found = await staff.Await(run.Path, "Missing there 1 TZS 1,500").Says("Matched 1 TZS 500,000").Says("Missing here 1 TZS 9,000");
        Assert.Null(found.Html.QuerySelector("form[action*='/book/']"));
    }

    [Fact]
    public async Task Support_finds_one_timeline_by_anything_that_a_caller_quotes_before_and_after_it_is_indexed()
    {
        var (alias, reference) = (await School.Issue(), Merchant.NewTransid());
        var sent = Merchant.Notification(alias, new { reference, msisdn = "255787654321" });
        var reply = await School.Tips.Post("/webhooks/tips/", sent);
        var payment = await School.Payment(sent["transid"]);
        await School.Webhook(payment);
        var batch = await School.Settle("paid");
        await School.Notify(Merchant.Notification("99999990", new { transid = $"{reference}-lost" }));
        var support = (await (await School.Runner.SignInStaff(StaffRole.Support)).SwitchTo("test")).Browser;

        foreach (var _ in new[] { "in the inbox", "in the index" })
        {
            foreach (var text in new[]
            {
                sent["transid"].ToLowerInvariant(), alias, "0787 654 321", reference, payment["id"], reply.Header("X-Request-Id"),
            })
            {
                await support.Open($"/staff/search?q={text}").Says($"\"utilityref\":\"{alias}\"").Says($"was booked to Lipa Number {alias}")
                    .Says("delivered").Says($"Sent as {batch["reference"]}");
            }
            await support.Open($"/staff/search?q={batch["reference"]}").Says("Settlement of TZS 500,000");
            await support.Await($"/staff/search?q={reference}-lost", "It went to the exception queue");
            await (await School.SignIn()).Open($"/dashboard/search?q={reference}").Says(sent["transid"]);
            await Api.Post("/sandbox/clock/", new { advance_seconds = 120 }).Is(200);
            await School.Runner.Storage.Get<SupportIndex>().FollowAsync();
        }
    }
}
