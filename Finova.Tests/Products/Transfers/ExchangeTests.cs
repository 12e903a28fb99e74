using Finova.Tests.Ledger;
using Finova.Tests.Support;
using static Finova.Tests.Products.TransferSteps;

namespace Finova.Tests.Products;

/// <summary>
/// The sandbox's rates are 0.7 and 1.4285, each less 1.5 %. So 500,000 TZS cost 500,000 / 0.6895 = 725,163.16 UGX, or 714,285.71 at
/// the mid rate; and 100,000 UGX cost 100,000 / 1.4070725 = 71,069.543 TZS, or 70,003.500 at the mid rate.
/// </summary>
public sealed class ExchangeTests : MerchantTest
{
    private const string Kampala = "+256772000111", Export = "/v1/ledger/export/?entity_id=ST-MARYS&format=";

    [Fact]
    public async Task A_quote_is_what_the_transfer_then_costs()
    {
        var body = (await School.TransferBody(To("500000"))).With(new { funding = "collection", currency = "UGX" });
        var expected = new { amount = "725164", fee = "3626", expected_total = "728790", currency = "UGX" };

        await Api.Post("/v1/transfers/calculate/", body).Is(200, "quote").Has(expected);
        var transfer = await Api.Post("/v1/transfers/", body).Is(201, "transfer").Has(expected);

        Assert.Equal("0.6895", transfer["recipients.0.rate"]);
        Assert.Equal(60, Math.Round((transfer.Time("expires_at") - transfer.Time("created_at")).TotalMinutes));
        Assert.Contains(await Api.List("/v1/info/currencies/"), pair =>
            (pair["from_currency"], pair["to_currency"], pair["rate"]) == ("UGX", "TZS", "0.6895"));
    }

    [Fact]
    public async Task Each_currency_balances_on_its_own_with_the_margin_and_the_rounding_in_sight()
    {
        await ExchangeBothWays();

        var rows = ExportTests.Rows(await Api.Get(Export + "csv")).ToLookup(row => row["currency"]);
        string[] accounts = ["received", "fees", "available", "exchange", "exchange_margin", "rounding", "transferring", "paid_out"];
        Assert.Equal([-728_790, 3626, 0, 714_285 - 100_000, 10_878, 1, 0, 100_000], Totals("UGX"));
        Assert.Equal([-502_500, 2500, 428_930, 70_003.50m - 500_000, 1066.04m, 0.46m, 0, 500_000], Totals("TZS"));
        await Api.Get("/v1/accounts/UGX/").Is(200, "account").Has(new { available = "0", paid_out = "100000" });
        Assert.Equal([("TZS", "428930.00"), ("UGX", "0")],
            (await Api.List("/v1/accounts/")).Select(one => (one["currency"], one["available"])));

        IEnumerable<decimal> Totals(string currency) =>
            accounts.Select(account => rows[currency].Sum(row => JsonData.Of(row).Number(account)));
    }

    [Fact, Trait("Suite", "Tools")]
    public async Task Hledger_accepts_a_book_in_two_currencies()
    {
        await ExchangeBothWays();

        var (exit, output) = await ExportTests.Hledger((await Api.Get(Export + "hledger")).Text);

        Assert.True(exit == 0, output);
        Assert.Contains("\"exchange_margin\",\"1066.04 TZS, 10878 UGX\"", output);
        Assert.Contains("\"total\",\"0\"", output);
    }

    [Fact]
    public async Task A_converted_recipient_that_is_canceled_gives_back_all_that_it_cost()
    {
        await School.Collect();
        var bank = To("100000", null, "UGX").With(new
        {
            settlement_method = "bank",
            mobile_provider = (string)null,
            bank_name = "Stanbic",
            bank_account_number = "712000905",
            bank_account_name = "Kampala Books",
        });
        var transfer = await School.TransferBecomes(await School.Transfer(null, bank), "failed");

        await Api.Post($"{transfer.Path(0)}cancel/").Is(200);

        await School.TransferBecomes(transfer, "canceled");
        await School.Balance().Has(new { available = "500000.00", transferring = "0.00" });
        await Api.Get("/v1/accounts/UGX/").Is(200, "account").Has(new { in_transit = "0", paid_out = "0" });
    }

    private async Task ExchangeBothWays()
    {
        var inward = await School.Transfer(new { funding = "collection", currency = "UGX" }, To("500000"));
        await Api.Post("/v1/payment-requests/", new { alias = inward["alias"], channel = "mobile_money", phone = Kampala }).Is(201);
        await School.TransferBecomes(inward, "paid");
        await School.Collect();
        await School.TransferBecomes((await School.Transfer(null, To("100000", Kampala, "UGX"))).Has(new { amount = "71070.00" }), "paid");
    }
}
