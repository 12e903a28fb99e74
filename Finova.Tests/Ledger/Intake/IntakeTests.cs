using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class IntakeTests : MerchantTest
{
    private const string Tips = "/webhooks/tips/";

    [Theory, InlineData(502500), InlineData("502500"), InlineData("502500.00"), InlineData("502,500.00")]
    public async Task Each_spelling_of_the_amount_pays_in_full(object amount)
    {
        await School.Notify(Merchant.Notification(await School.Issue(), new { amount }));

        (await Receiver.Request()).Json.Has(new { amount = "502500", status = "paid", exception = (string)null });
    }

    [Fact]
    public async Task Other_field_names_numbers_for_strings_and_extra_fields_are_read()
    {
        var (alias, transid) = (await School.Issue(), DateTime.UtcNow.Ticks);

        await School.Tips.Post(Tips, $$"""
            {"transid": {{transid}}, "utilityref": {{alias}}, "amount": 502500.0, "phone": 255787000001, "channel": "CRDB",
             "currency": "tzs", "result": "success", "reference": 289999288, "extra": {"nested": [1]} }
            """).Is(200).Has(new { reference = "289999288" });

        await School.Payment($"{transid}").Has(new { alias, amount = "502500.00", channel = "CRDB", phone = "+255787000001" });
    }

    [Fact]
    public async Task A_form_body_is_read()
    {
        var fields = Merchant.Notification(await School.Issue(), new { amount = "502,500.00", msisdn = "+255 787 000 001" });

        await School.Tips.Post(Tips, new FormUrlEncodedContent(fields.Names.ToDictionary(name => name, name => fields[name]))).Is(200);

        (await Receiver.Request()).Json.Has(new { transid = fields["transid"], amount = "502500", phone = "255787000001" });
    }

    [Theory, InlineData("0712000001"), InlineData("00255712000001")]
    public async Task The_payers_phone_is_E164_in_the_API_and_has_no_plus_in_the_webhook(string msisdn)
    {
        var notification = Merchant.Notification(await School.Issue(), new { msisdn });

        await School.Notify(notification);

        await School.Payment(notification["transid"]).Has(new { phone = "+255712000001" });
        (await Receiver.Request()).Json.Has(new { phone = "255712000001" });
    }

    [Fact]
    public async Task Money_is_booked_although_the_phone_is_unreadable_and_the_transid_is_odd()
    {
        var transid = $"a/b\\c#d?é'{Merchant.NewTransid()}";

        await School.Notify(JsonData.Of(new { transid, utilityref = await School.Issue(), amount = "502500", msisdn = "BANK AGENT" }));

        await School.Payment(transid).Has(new { merchant_amount = "500000.00" });
        School.Runner.OpenApi.CheckWebhook("payment.received", (await Receiver.Request()).Json);
    }

    [Fact]
    public async Task One_transid_ten_times_at_once_is_one_entry_and_one_event()
    {
        var notification = Merchant.Notification(await School.Issue());

        await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => School.Notify(notification)));

        await School.Webhook(await School.Payment(notification["transid"]));
        await School.Runner.Storage.Judged(notification["transid"]);
        Assert.Single(await School.Ledger());
        Assert.Single(Receiver.Requests);
    }

    [Theory, InlineData("SUCCESS", "FAIL"), InlineData("FAIL", "SUCCESS")]
    public async Task A_success_and_a_failure_under_one_transid_pay_the_bill_in_either_order(string first, string second)
    {
        var alias = await School.Issue();
        var notification = Merchant.Notification(alias);

        foreach (var result in new[] { first, second })
        {
            await School.Notify(notification.With(new { result }));
            await School.Runner.Storage.Judged(notification["transid"]);
            Assert.Equal(result == "FAIL" && result == first ? "unpaid" : "paid", (await School.Bill(alias))["status"]);
        }

        Assert.Single(await School.Ledger());
    }

    [Theory, InlineData(""), InlineData("lookup/"), InlineData("validation/"), InlineData("notification/")]
    public async Task Only_a_TIPs_token_gets_in(string step)
    {
        var notification = Merchant.Notification(await School.Issue());

        foreach (var token in new[] { null, "", "wrong", School.Tips.Key[..^1], Api.Key })
            await Api.As(token).Post(Tips + step, notification).Fails(401);

        Assert.Empty(await School.Ledger());
    }

    [Fact]
    public async Task A_notification_over_32_KiB_is_refused_by_name()
    {
        var body = Merchant.Notification(await School.Issue()).ToString();

        Assert.Contains("32 KiB", (await School.Tips.Post(Tips, body.PadRight((32 * 1024) + 1)).Fails(413)).ToString());
        await School.Tips.Post(Tips, body.PadRight(32 * 1024)).Is(200);
        (await Receiver.Request()).Json.Has(new { status = "paid" });
    }
}
