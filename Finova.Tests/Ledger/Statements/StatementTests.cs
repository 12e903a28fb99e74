using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class StatementTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    private const string Query = "?entity_id=ST-MARYS";

    [Fact]
    public async Task A_statement_adds_up_names_each_payout_and_never_changes_once_its_month_is_past()
    {
        var overpaid = await School.Pay(await School.Issue(), "600000");
        await Api.Post("/v1/payments/manual/", new { alias = await School.Issue(), amount = "70000", method = "cash" }).Is(201);
        var refund = await Api.Post("/v1/refunds/", new { payment_id = overpaid["id"], amount = "97500", reason = "Too much" })
            .Is(201, "refund");
        await Eventually.Passes(() => Api.Get($"/v1/refunds/{refund["id"]}/").Is(200, "refund").Has(new { status = "paid" }));
        await Api.Post("/v1/reserves/chargeback/", new { entity_id = "ST-MARYS", amount = "1000", reason = "Disputed" }).Is(201);
        var batch = await School.Settle("paid");

        var first = await Api.Get($"/v1/statements/{Query}").Is(200, "statement").Has(new
        {
            opening = "0.00",
            collected = "600000.00",
            fees = "2500.00",
            refunds = "97500.00",
            chargebacks = "1000.00",
            paid_out = "499000.00",
            other = "0.00",
            closing = "0.00",
            own_cash = "70000.00",
        });
        var lines = ExportTests.Rows(await Api.Get($"/v1/statements/export/{Query}"));
        Assert.Equal(["0.00", "600000.00", "597500.00", "500000.00", "499000.00", "0.00", "0.00"], lines.Select(line => line["balance"]));
        Assert.StartsWith(batch["reference"], lines[^2]["reference"]);
        Assert.Equal(batch["reference"], Assert.Single(ExportTests.Rows(await Api.Get("/v1/settlements/export/")))["reference"]);

        await Api.Post("/sandbox/clock/", new { advance_seconds = 32 * 86_400 }).Is(200);
        await School.Pay(await School.Issue());
        Assert.Equal($"{first}", $"{await Api.Get($"/v1/statements/{Query}&from={first["from"]}&to={first["to"]}").Is(200, "statement")}");
        await Api.Get($"/v1/statements/{Query}").Is(200, "statement")
            .Has(new { opening = "0.00", collected = "502500.00", closing = "500000.00" });
        var page = await (await School.SignIn()).Open($"/dashboard/statements{Query}&from={first["from"]}&to={first["to"]}")
            .Says("TZS 70,000 in cash");
        Assert.Contains(batch["reference"], (await page.Browser.Open("/dashboard/statements" + page.Link("paid out"))).Rows[^1]);
    }

    [Fact]
    public async Task With_totals_the_lines_of_a_batch_that_the_cap_split_sum_to_its_payout()
    {
        await School.Pay(await School.Issue(new { merchant_amount = "4000000" }), "4020000");
        await School.Settle("paid");

        foreach (var batch in await Api.List("/v1/settlements/", 2))
        {
            var lines = ExportTests.Rows(await Api.Get($"/v1/settlements/{batch["id"]}/lines/export/?totals=true"));
            Assert.Equal(decimal.Parse(batch["amount"]), lines.Sum(line => decimal.Parse(line["amount"])));
            await (await School.SignIn()).Open($"/dashboard/settlements/{batch["id"]}").Says("one of several batches");
        }
    }

    [Fact]
    public async Task A_bad_range_of_days_keeps_the_list_and_its_filters()
    {
        await School.Pay(await School.Issue());

        var page = await (await School.SignIn()).Open("/dashboard/payments?from=2020-02-01&to=2020-01-01").Says("must not be before from");

        Assert.Single(page.Rows);
        await Api.Get($"/v1/statements/{Query}&from=2020-02-01&to=2020-01-01").Rejects("to");
    }
}
