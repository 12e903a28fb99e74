using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Pages;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[Collection(nameof(SharedSelcom))]
public sealed class SelcomCollectionTests(SelcomStandIn selcom) : SelcomTest(selcom)
{
    public static IEnumerable<object[]> Reports =>
        from first in new[] { "poll", "notification", "both" }
        from shared in new[] { "transid", "reference", "nothing" }
        select new object[] { first, shared };

    [Fact]
    public async Task A_live_number_is_the_one_that_Selcom_picks_and_test_mode_never_asks()
    {
        var before = Selcom.Calls("create-till-alias").Length;
        await School.Test.Post("/v1/till-aliases/", Merchant.BillBody()).Is(201);
        var alias = await School.Issue();

        Assert.StartsWith("636", alias);
        Assert.Single(Selcom.Calls("create-till-alias").Skip(before)).Has(new { vendor = "SHOP203", name = "St Marys Primary" });
        (await School.Pay(alias)).Has(new { alias, merchant_amount = "500000.00" });
    }

    [Theory]
    [MemberData(nameof(Reports))]
    public async Task A_push_that_is_both_polled_and_notified_is_booked_once(string first, string shared)
    {
        var (request, push) = await Push(await School.Issue());
        push.Sent.Has(new { utilityref = request["alias"], amount = 502500, vendor = "SHOP203", msisdn = "255787000001" });
        var notification = NotificationOf(push, shared);

        if (first == "notification") await Notify(notification);
        if (first == "both") await push.SucceedAtNextQuery();
        push.Code = "000";
        if (first == "poll") await Reaches(request, "succeeded");
        await Notify(notification);

        var paid = await Reaches(request, "succeeded");
        await Polled(request);
        Assert.Equal(paid["payment_id"], Assert.Single(await School.Ledger())["reference"]);
        (await School.Payment(notification["transid"])).Has(new { id = paid["payment_id"], payment_request_id = request["id"] });
        await School.Balance().Has(new { available = "500000.00", excess = "0.00" });
        Assert.Single(Selcom.Calls("pushussd", request["reference"]));
        if ((first, shared) is not ("poll", "nothing")) return;
        await Eventually.Passes(async () =>
        {
            var cases = await Selcom.Runner.Storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 });
            Assert.Equal(CaseReason.PushMatchedByGuess,
                Assert.Single(cases.Data, found => found.Detail.Contains(paid["payment_id"])).Reason);
        }, seconds: 30);
    }

    [Fact]
    public async Task Staff_book_an_equal_instalment_that_was_taken_for_a_push_and_the_pushs_own_notification_then_adds_nothing()
    {
        var (request, push) = await Push(await School.Issue());
        push.Code = "000";
        await Reaches(request, "succeeded");
        var second = NotificationOf(push, "nothing").With(new { transid = $"BY-HAND-{request["alias"]}" });
        await Notify(second);

        var page = await (await Selcom.Runner.SignInStaff()).Await("/staff/exceptions", second["transid"]);
        var cases = await Selcom.Runner.Storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 });
        var book = $"{cases.Data.Single(found => found.Detail.Contains(second["transid"])).Id}/book";
        await page.Submit(book, new { on_statement = "1" }).Says("none is missing", 400)
            .Submit(book, new { on_statement = "2" }).Approved();
        await Eventually.Passes(() => School.Balance().Has(new { available = "500000.00", excess = "502500.00" }));

        await Notify(second);
        await Notify(NotificationOf(push, "reference"));
        Assert.Equal(2, (await School.Ledger()).Count);
    }

    [Fact]
    public async Task Two_paid_pushes_whose_notifications_name_neither_are_two_payments()
    {
        var alias = await School.Issue();
        var (first, firstPush) = await Push(alias);
        var (second, secondPush) = await Push(alias, phone: "0787 000 002");
        await Cancel(first);
        await Notify(NotificationOf(firstPush, "nothing"));
        firstPush.Code = "000";
        await Reaches(first, "succeeded");
        secondPush.Code = "000";
        await Reaches(second, "succeeded");

        // It names no phone, so it looks like both pushes, and the first one's money has had its notification.
        await Notify(NotificationOf(secondPush, "nothing").With(new { msisdn = "" }));

        await School.Balance().Has(new { available = "500000.00", excess = "502500.00" });
    }

    [Theory]
    [InlineData("poll")]
    [InlineData("notification")]
    public async Task A_push_that_is_paid_after_it_was_canceled_is_late(string first)
    {
        var (request, push) = await Push(await School.Issue());
        await Cancel(request);

        if (first == "poll") push.Code = "000";
        else await Notify(NotificationOf(push, "reference"));

        var paid = await Reaches(request, "succeeded");
        await School.Api.Get($"/v1/payments/{paid["payment_id"]}/").Is(200, "payment").Has(new { exception = "late" });
        await School.Balance().Has(new { available = "0.00", excess = "502500.00" });
    }

    [Fact]
    public async Task A_declined_push_fails_with_Selcoms_words_and_books_nothing()
    {
        var (request, push) = await Push(await School.Issue());

        push.Code = "051";

        await Reaches(request, "failed").Has(new { reason = "declined", error = "Selcom answered 051: Insufficient balance" });
        Assert.Empty(await School.Ledger());
    }

    [Fact]
    public async Task An_ambiguous_push_is_queried_and_never_resent_and_the_amount_that_Selcom_confirms_is_booked()
    {
        var (request, push) = await Push(await School.Issue());

        push.Code = "999";
        await Reaches(request, "processing");
        (push.Amount, push.Code) = ("15,000", "000");

        await Reaches(request, "mispaid").Has(new { provider_reference = push.Reference });
        (await School.Payment(request["reference"])).Has(new { amount = "15000.00", exception = "partial" });
        Assert.Single(Selcom.Calls("pushussd", request["reference"]));
    }

    [Fact]
    public async Task A_validation_is_chased_only_if_no_notification_came_and_booked_only_if_Selcom_confirms_it()
    {
        var alias = await School.Issue();
        JsonData Part() => Merchant.Notification(alias, new { amount = "100000" });
        var (notified, declined, lost) = (Part(), Part(), Part());
        Selcom.Collect(notified, "000");
        Selcom.Collect(declined, "051");
        var slow = Selcom.Collect(lost, "999");
        await Notify(notified);

        foreach (var validation in new[] { notified, declined, lost })
            await School.Tips.Post("/webhooks/tips/validation/", validation).Is(200).Has(new { resultcode = "000" });
        await Selcom.QueriedAgain(lost["transid"]);
        Assert.Single(await School.Ledger());
        slow.Code = "000";

        (await School.Payment(lost["transid"])).Has(new { amount = "100000.00", phone = "+255787000001" });
        await Notify(lost);
        Assert.Equal(2, (await School.Ledger()).Count);
        Assert.Empty(Selcom.Calls("query-status", notified["transid"]));
        Assert.Single(Selcom.Calls("query-status", declined["transid"]));
    }

    [Theory]
    [InlineData(true, "Selcom's reply, with status 502, was not one that Finova understands.")]
    [InlineData(false, "Selcom could not be reached, or broke off.")]
    public async Task While_Selcom_is_down_a_number_is_refused_a_push_stays_pending_and_payments_go_on(bool isHtml, string reason)
    {
        var (pushed, typed) = (await School.Issue(), await School.Issue());
        Selcom.Outage = isHtml ? SelcomStandIn.Html : SelcomStandIn.Drop;

        var refusal = await School.Api.Post("/v1/till-aliases/", Merchant.BillBody()).Fails(400, "provider_unavailable");
        var request = await Ask(pushed);
        await School.Pay(typed);
        await Selcom.QueriedAgain(request["reference"]);

        Assert.EndsWith(reason, refusal["error"]);
        await Reaches(request, "pending");
        Assert.Single(Selcom.Calls("pushussd", request["reference"]));
        await School.Balance().Has(new { available = "500000.00" });
    }

    private static JsonData NotificationOf(SelcomTransaction push, string shared) => Merchant.Notification(push.Sent["utilityref"], new
    {
        transid = shared == "transid" ? push.Sent["transid"] : Merchant.NewTransid(),
        reference = shared == "reference" ? push.Reference : "0289999288",
        msisdn = "0787000001",
    });

    private async Task Notify(JsonData notification)
    {
        await School.Notify(notification);
        await Selcom.Runner.Storage.Judged(notification["transid"]);
    }

    private Task<JsonData> Ask(string alias, string phone = "0787 000 001") =>
        School.Api.Post("/v1/payment-requests/", new { alias, channel = "mobile_money", phone }).Is(201, "payment_request")
            .Has(new { status = "pending", provider = "selcom" });

    private async Task<(JsonData Request, SelcomTransaction Push)> Push(string alias, string phone = "0787 000 001")
    {
        var request = await Ask(alias, phone);
        return (request, Selcom.Transactions[request["reference"]]);
    }

    private Task<JsonData> Cancel(JsonData request) => School.Api.Post($"/v1/payment-requests/{request["id"]}/cancel/").Is(200);

    private Task<JsonData> Reaches(JsonData request, string status) => Eventually.Passes(
        () => School.Api.Get($"/v1/payment-requests/{request["id"]}/").Is(200, "payment_request").Has(new { status }), seconds: 30);

    /// <summary>Waits until Finova has heard of the success from a status call too, and has nothing more to ask.</summary>
    private Task Polled(JsonData request) => Eventually.Passes(async () =>
    {
        var realm = new Realm(School.Account(), Mode.Live);
        var stored = await Selcom.Runner.Storage.Get<RequestFinder>().FindAsync(realm, ObjectId.Parse(request["id"]).Value);
        Assert.Equal(1, stored.Value.Polling.Answered);
    }, seconds: 30);
}
