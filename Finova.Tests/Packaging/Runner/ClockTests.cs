using Finova.Tests.Support;

namespace Finova.Tests.Packaging;

public sealed class ClockTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    [Fact]
    public async Task The_old_secret_signs_for_24_hours_after_a_rotation_and_no_longer()
    {
        var fresh = (await Api.Post($"{Merchant.AppPath}rotate-webhook-secret/").Is(200))["webhook_secret"];

        await School.Runner.AdvanceAsync(new TimeSpan(23, 55, 0));
        await School.Pay(await School.Issue());
        var during = await Receiver.Request(1);
        await School.Runner.AdvanceAsync(TimeSpan.FromMinutes(6));
        await School.Pay(await School.Issue());
        var after = await Receiver.Request(2);

        during.AssertSignedWith(fresh);
        during.AssertSignedWith(School.Secret);
        after.AssertSignedWith(fresh);
        after.AssertNotSignedWith(School.Secret);
    }

    [Fact]
    public async Task A_transid_that_comes_again_an_hour_later_is_not_booked_again()
    {
        var notification = Merchant.Notification(await School.Issue());
        await School.Notify(notification);
        await Receiver.Request();

        await School.Runner.AdvanceAsync(TimeSpan.FromHours(1));
        await School.Notify(notification);

        await School.Runner.Storage.Judged(notification["transid"]);
        Assert.Single(await School.Ledger());
        await Api.List("/v1/webhooks/", 1);
    }

    [Fact]
    public async Task The_rest_of_a_bill_can_be_paid_twenty_days_later()
    {
        var alias = await School.Issue();
        var part = await School.Pay(alias, "200000");

        await School.Runner.AdvanceAsync(TimeSpan.FromDays(20));
        await School.Bill(alias).Has(new { amount_due = "302500.00" });
        var rest = await School.Pay(alias, "302500");

        Assert.Equal(2500, part.Number("fee") + rest.Number("fee"));
        await School.Balance().Has(new { available = "500000.00" });
    }

    [Fact]
    public async Task An_expired_bill_is_closed_and_money_paid_to_it_is_late()
    {
        var alias = await School.Issue(new { expires_at = (await Now()).AddHours(2) });
        await School.Pay(alias, "201000");

        await School.Runner.AdvanceAsync(TimeSpan.FromHours(2));

        await School.Bill(alias).Has(new { status = "closed", is_active = false, amount_paid = "201000.00" });
        await School.Tips.Post("/webhooks/tips/validation/", Merchant.Notification(alias, new { amount = "1" })).Is(200)
            .Has(new { result = "FAILED" });
        await School.Pay(alias, "301500").Has(new { exception = "late", excess = "301500.00" });
        await School.Balance().Has(new { available = "200000.00", excess = "301500.00" });
    }

    [Fact]
    public async Task An_idempotency_key_lasts_30_days()
    {
        var api = Api.Idempotent("k");
        var first = await api.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);

        await School.Runner.AdvanceAsync(TimeSpan.FromDays(29.9));
        await api.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201).Has(first);

        await School.Runner.AdvanceAsync(TimeSpan.FromDays(0.2));
        await api.Post("/v1/till-aliases/", Merchant.BillBody(new { merchant_amount = "1000" })).Is(201, "till_alias")
            .Has(new { expected_total = "1005.00" });
    }

    [Fact]
    public async Task From_and_to_are_inclusive_days_in_East_Africa_Time()
    {
        var year = (await Now()).Year + 1;
        await School.Runner.MoveClockAsync(new DateTimeOffset(year, 1, 31, 23, 50, 0, TimeSpan.FromHours(3)));
        var january = await School.Pay(await School.Issue());
        await School.Runner.MoveClockAsync(new DateTimeOffset(year, 2, 1, 0, 10, 0, TimeSpan.FromHours(3)));
        var february = await School.Pay(await School.Issue());

        string[] lists = ["payments/?", "payments/?entity_id=ST-MARYS&", "till-aliases/?", "webhooks/?", "ledger/?entity_id=ST-MARYS&"];
        foreach (var list in lists)
        {
            await Api.List($"/v1/{list}from={year}-01-31&to={year}-02-01", 2);
            var before = await Api.List($"/v1/{list}from={year}-01-01&to={year}-01-31", 1);
            var after = await Api.List($"/v1/{list}from={year}-02-01", 1);

            var mark = list.StartsWith("till", StringComparison.Ordinal) ? "alias" : "id";
            Assert.Contains(january[mark], before[0].ToString());
            Assert.Contains(february[mark], after[0].ToString());
        }
    }

    /// <summary>Business time, as of this test's set-up.</summary>
    private async Task<DateTimeOffset> Now() => (await Api.Get(Merchant.EntityPath).Is(200)).Time("entity.created_at");
}
