using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class LipaNumberTests : MerchantTest
{
    private const string Bills = "/v1/till-aliases/";

    private static readonly string[] Damm =
        "0317598642 7092154863 4206871359 1750983426 6123045978 3674209581 5869720134 8945362017 9438617205 2581436790".Split(' ');

    [Fact]
    public async Task An_amount_may_be_a_JSON_number_with_an_exponent()
    {
        var body = Merchant.BillBody().With(new { merchant_amount = System.Text.Json.JsonElement.Parse("1.25E7") });

        await Api.Post("/v1/till-aliases/", body).Is(201, "till_alias").Has(new { merchant_amount = "12500000.00" });
    }

    [Fact]
    public async Task A_filter_that_a_list_lacks_is_refused_and_not_passed_over()
    {
        await School.Pay(await School.Issue());
        var overpaid = await School.Pay(await School.Issue(), "600000");

        Assert.Equal(
            "is not a known field", (await Api.Get("/v1/payments/?entity=ST-MARYS").Fails(400, "invalid_request"))["fields.entity"]);
        await Api.Get("/v1/payments/?app_id=SCHOOLFEES").Fails(400, "invalid_request");
        Assert.Equal(overpaid["id"], (await Api.List("/v1/payments/?app_id=SCHOOLFEES&entity_id=ST-MARYS&has_excess=true", 1))[0]["id"]);
    }

    [Fact]
    public async Task Twenty_numbers_issued_at_once_are_distinct_and_end_in_a_Damm_check_digit()
    {
        static int Check(string digits) => digits.Aggregate(0, (state, digit) => Damm[state][digit - '0'] - '0');
        Assert.Equal(6, Check("6367538"));

        var aliases = await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => School.Issue()));

        Assert.Equal(20, aliases.Distinct().Count());
        Assert.All(aliases, alias => Assert.Matches("^[0-9]{8}$", alias));
        Assert.All(aliases, alias => Assert.Equal(0, Check(alias)));
    }

    [Theory]
    [InlineData("TZS", "0.5", "0", 500000, "502500.00", "2500.00")]
    [InlineData("TZS", "0.5", "0", "1001", "1007.00", "6.00")]
    [InlineData("TZS", "0.5", "0", 100.5, "102.00", "1.50")]
    [InlineData("TZS", "1.5", "100", "10000.00", "10250.00", "250.00")]
    [InlineData("TZS", "0", "0", "1", "1.00", "0.00")]
    [InlineData("USD", "0.5", "0", "100", "100.50", "0.50")]
    [InlineData("UGX", "0.5", "0", "1001", "1007", "6")]
    public async Task The_fee_goes_on_top_and_the_total_is_rounded_up(
        string currency, string percent, string flat, object amount, string total, string fee)
    {
        var msisdn = currency == "UGX" ? "+256772000111" : "+255712111222";
        await School.Entity(new { entity_id = "SHOP", payout_currency = currency, msisdn, fee_percent = percent, fee_fixed = flat });

        var alias = await School.Issue(new { entity_id = "SHOP", merchant_amount = amount, currency });

        await School.Bill(alias).Has(new { expected_total = total, fee, currency });
    }

    [Fact]
    public async Task The_total_is_fixed_when_the_bill_is_made()
    {
        var alias = await School.Issue();

        await Api.Patch(Merchant.EntityPath, new { fee_percent = 2 }).Is(200);

        await School.Pay(alias).Has(new { fee = "2500.00", excess = "0.00" });
        await School.Bill(await School.Issue()).Has(new { expected_total = "510000.00" });
    }

    [Fact]
    public async Task An_amount_that_is_not_plain_positive_money_is_named()
    {
        object[] amounts =
            ["0", 0, "-1", -1, "10.001", 10.001, "500,000", "500 000", "TSh 5", "1e3", "NaN", "", "1000000000000.01", 1e30, true];
        foreach (var amount in amounts)
            await Api.Post(Bills, Merchant.BillBody(new { merchant_amount = amount })).Rejects("merchant_amount");

        await School.Entity(new { entity_id = "KAMPALA", payout_currency = "UGX", msisdn = "+256772000111" });
        await Api.Post(Bills, Merchant.BillBody(new { entity_id = "KAMPALA", merchant_amount = "10.5", currency = "UGX" }))
            .Rejects("merchant_amount");
    }

    [Fact]
    public async Task A_very_large_bill_is_split_exactly()
    {
        var alias = await School.Issue(new { merchant_amount = "900000000000" });

        await School.Pay(alias, "452250000000").Has(new { merchant_amount = "450000000000.00", fee = "2250000000.00" });
    }

    [Fact]
    public async Task A_repeated_external_id_is_a_409_with_the_existing_bill()
    {
        const string Id = "INV/2027 #7";
        await School.Entity(new { entity_id = "ST-JUDES" });
        await School.Issue(new { external_id = "another" });

        var replies = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Api.Post(Bills, Merchant.BillBody(new { external_id = Id }))));
        var elsewhere = await Api.Post(Bills, Merchant.BillBody(new { external_id = Id, entity_id = "ST-JUDES" }));

        var alias = Assert.Single(replies, reply => reply.Status == 201).Json["till_alias.alias"];
        foreach (var repeat in replies.Where(reply => reply.Status != 201).Append(elsewhere))
            repeat.Fails(409, "external_id_taken").At("till_alias").Has(new { alias });
        (await Api.List($"{Bills}?external_id={Uri.EscapeDataString(Id)}", 1))[0].Has(new { alias });

        await School.GoLive();
        Assert.NotEqual(alias, await School.Issue(new { external_id = Id }));
    }

    [Fact]
    public async Task Deactivation_closes_an_open_bill_and_is_refused_for_a_paid_one()
    {
        var (open, paid) = (await School.Issue(), await School.Issue());
        await School.Pay(paid);

        await Api.Post($"{Bills}{open}/deactivate/").Is(200, "till_alias").Has(new { status = "closed", is_active = false });
        await Api.Post($"{Bills}{paid}/deactivate/").Fails(400, "invalid_state");
    }

    [Fact]
    public Task An_expiry_in_the_past_is_named() =>
        Api.Post(Bills, Merchant.BillBody(new { expires_at = "2020-01-01T00:00:00Z" })).Rejects("expires_at");
}
