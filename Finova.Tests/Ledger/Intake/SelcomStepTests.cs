using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class SelcomStepTests : MerchantTest
{
    [Fact]
    public async Task Lookup_and_validation_move_no_money_and_the_notification_books_it_once()
    {
        var alias = await School.Issue();
        var call = Merchant.Notification(alias, new { msisdn = "0787000001" });
        var lookup = JsonData.Of(call);
        lookup.Node.AsObject().Remove("amount");

        var found = await Step("lookup", lookup, "000");
        Assert.NotEmpty(found["name"]);
        Assert.Equal(502500, found.Number("amount"));
        await Step("validation", call, "000");
        await School.Bill(alias).Has(new { status = "unpaid" });

        await Step("notification", call, "000");
        await School.Notify(call);

        (await Receiver.Request()).Json.Has(new { transid = call["transid"], phone = "255787000001", status = "paid" });
        await School.Runner.Storage.Judged(call["transid"]);
        Assert.Single(await School.Ledger());
    }

    [Fact]
    public async Task An_unknown_number_or_one_of_the_other_mode_is_refused_with_010()
    {
        var testAlias = await School.Issue();
        await School.GoLive();

        foreach (var alias in new[] { "12345678", "abc", testAlias })
        {
            await Step("lookup", Merchant.Notification(alias), "010");
            await Step("validation", Merchant.Notification(alias), "010");
        }
    }

    [Fact]
    public async Task A_paid_or_closed_number_is_refused_before_money_moves()
    {
        var (paid, closed) = (await School.Issue(), await School.Issue());
        await School.Pay(paid);
        await Api.Post($"/v1/till-aliases/{closed}/deactivate/").Is(200);

        foreach (var alias in new[] { paid, closed })
        {
            await Step("lookup", Merchant.Notification(alias), "010|4[0-9]{2}");
            await Step("validation", Merchant.Notification(alias), "010|4[0-9]{2}");
        }
    }

    [Fact]
    public async Task Validation_accepts_up_to_what_is_still_due()
    {
        var alias = await School.Issue();
        await School.Pay(alias, "200000");

        foreach (var (amount, code) in new[] { ("1000", "000"), ("302500", "000"), ("302501", "014"), ("-5", "012"), ("lots", "012") })
            await Step("validation", Merchant.Notification(alias, new { amount }), code);
    }

    [Fact]
    public async Task A_notification_is_never_refused_because_the_money_has_moved()
    {
        var call = Merchant.Notification(await School.Issue(), new { amount = "600000" });

        await Step("notification", call, "000");

        await School.Payment(call["transid"]).Has(new { excess = "97500.00" });
    }

    private async Task<JsonData> Step(string step, JsonData call, string resultCode)
    {
        var reply = await School.Tips.Post($"/webhooks/tips/{step}/", call).Is(200);
        Assert.Matches($"^({resultCode})$", reply["resultcode"]);
        return reply.Has(new { reference = "0289999288", result = resultCode == "000" ? "SUCCESS" : "FAILED" });
    }
}
