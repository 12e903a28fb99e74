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
        await staff.Open("/staff/trial-balance").Says("Finova's own money").Says("Provider costs500");
        await own.Submit("/costs/reverse").Approved();
        Assert.Null((await staff.Open(own.Path)).Html.QuerySelector("form[action$='/costs/reverse']"));
        await staff.Open("/staff/position").Says("Cash that should exist1,000");
        Assert.EndsWith(",MPESA-TZ,1,502500.00,2500.00,TZS\r\n",
            Encoding.UTF8.GetString((await staff.Open("/staff/position/volumes")).Bytes));

        var file = ImportFormTests.Csv(
            $"Narration,Debit,Credit\nTRF {batch["reference"]} ST MARYS,\"500,000\",\nCheque 17,9000,\nTIPS,,502500");
        var today = $"{EastAfrica.DayOf(DateTimeOffset.UtcNow):O}";
        var run = await staff.Submit("/staff/reconciliation", "/reconciliation", new { file, is_money_out = "true", from = today })
            .Submit("/columns");
        var found = await staff.Await(run.Path, "Missing there 1 TZS 1,500").Says("Matched 1 TZS 500,000").Says("Missing here 1 TZS 9,000");
        Assert.Null(found.Html.QuerySelector("form[action*='/book/']"));
    }
}
