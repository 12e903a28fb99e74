using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Tests.Support;
using Receiver = Finova.Tests.Support.Receiver;

namespace Finova.Tests.Merchants;

public sealed class EventTests(OwnRunner own) : MerchantTest(own), IClassFixture<OwnRunner>
{
    private const string Endpoints = "/v1/webhook-endpoints/";

    [Fact]
    public void Every_state_has_an_event()
    {
        var states = Enum.GetValues<PayoutKind>().Except([PayoutKind.Fees])
            .Select(kind => kind == PayoutKind.Transfer ? "recipient" : kind.Name())
            .SelectMany(kind => Enum.GetValues<PayoutStatus>().Select(status => $"{kind}.{status.Name()}"))
            .Concat(Enum.GetValues<TransferStatus>().Select(status => $"transfer.{status.Name()}"))
            .Concat(Enum.GetValues<KycStatus>().Select(status => $"customer.{status.Name()}"))
            .Concat(Enum.GetValues<RequestStatus>().Select(status => $"payment_request.{status.Name()}"))
            .Concat(Enum.GetValues<InvoiceStatus>().Select(status => $"invoice.{status.Name()}"))
            .Concat(Enum.GetValues<SubscriptionStatus>().Select(status => $"subscription.{status.Name()}"))
            .Concat(Enum.GetValues<KycStatus>().Select(status => $"entity.{status.Name()}"));
        Assert.Empty(states.Except(EventCatalogue.All.Select(type => type.Name)));
    }

    [Fact]
    public async Task An_endpoint_gets_what_it_subscribed_to_under_its_own_secret_and_the_callback_gets_nothing_else()
    {
        await using var listener = await Receiver.StartAsync();
        var secret = (await Subscribe(listener, "settlement.*"))["webhook_secret"];
        await School.Pay(await School.Issue());
        var id = (await Api.Post("/v1/settlements/", new { entity_id = "ST-MARYS" }).Is(201))["settlement.id"];

        var events = await Hears(listener, "settlement.paid", "settlement.pending");
        Assert.Equal(["webhook_id", "event", "livemode", "created_at", "object"], events[0].Json.Names);
        Assert.Equal((await Api.Get($"/v1/settlements/{id}/").Is(200, "settlement")).ToString(), events[0].Json.At("object").ToString());
        events[1].Json.At("object").Has(new { id, status = "pending", amount = "500000.00" });
        events[0].AssertSignedWith(secret);
        events[0].AssertNotSignedWith(School.Secret);
        Assert.Equal(["payment.received"], Receiver.Requests.Select(request => request.Json["event"]));
    }

    [Fact]
    public async Task Each_change_to_a_payment_and_its_refund_is_an_event()
    {
        await using var listener = await Receiver.StartAsync();
        await Subscribe(listener, "*");
        // The simulator pays this wallet and then reverses it.
        var payment = await Api.Post("/v1/test/payments/", new { alias = await School.Issue(), amount = 600000, phone = "0712000904" })
            .Is(201, "payment");
        await Api.Post($"/v1/payments/{payment["id"]}/accept-excess/").Is(200);
        await Api.Post("/v1/reserves/chargeback/",
            new { entity_id = "ST-MARYS", amount = 1000, reason = "Disputed", transid = payment["transid"] }).Is(201);
        await Api.Post("/v1/refunds/", new { payment_id = payment["id"], amount = 5000, reason = "Left the school" }).Is(201);

        var events = await Hears(listener,
            "payment.charged_back", "payment.excess_accepted", "payment.received", "payment.refund_returned", "payment.refunded",
            "refund.pending", "refund.reversed", "till_alias.updated", "till_alias.updated", "till_alias.updated");
        Assert.Equal(("97500.00", "0.00", "5000.00"),
            (events[2].Json["object.excess"], events[3].Json["object.refunded"], events[4].Json["object.refunded"]));
    }

    [Fact]
    public async Task Both_modes_hear_of_KYC_but_a_test_endpoint_never_hears_of_live_money()
    {
        await using var test = await Receiver.StartAsync();
        await using var live = await Receiver.StartAsync();
        await Subscribe(test, "*");
        await School.Live.Post(Endpoints, new { app_id = "SCHOOLFEES", url = live.Url, events = new[] { "*" } }).Is(201);
        await School.GoLive();
        await School.Pay(await School.Issue());
        await Hears(live, "entity.approved", "payment.received");
        await School.SetKyc("rejected");
        Assert.All(await Hears(test, "entity.approved", "entity.rejected"), heard => Assert.Equal("false", heard.Json["livemode"]));
    }

    [Fact]
    public async Task A_pattern_that_matches_nothing_is_refused_and_the_catalogue_lists_those_that_do()
    {
        await Api.Post(Endpoints, new { app_id = "SCHOOLFEES", url = Receiver.Url, events = new[] { "settlement.payed" } })
            .Rejects("events");
        Assert.Contains("settlement.paid", (await Api.List("/v1/webhook-events/")).Select(type => type["name"]));
    }

    [Fact]
    public async Task An_endpoint_that_only_fails_for_three_days_is_disabled_and_its_events_can_be_recovered()
    {
        await using var broken = await Receiver.StartAsync();
        await using var flaky = await Receiver.StartAsync();
        broken.Answer(503);
        flaky.Answer(503, 200);
        var (path, flakyPath) = (Endpoints + (await Subscribe(broken, "payment.received"))["webhook_endpoint.id"],
            Endpoints + (await Subscribe(flaky, "payment.received"))["webhook_endpoint.id"]);
        await School.Pay(await School.Issue());
        await Api.List("/v1/webhooks/?status=failed", 1);

        await School.Runner.AdvanceAsync(TimeSpan.FromHours(71));
        await Api.Get(path).Is(200, "webhook_endpoint").Has(new { status = "enabled" });
        await School.Runner.AdvanceAsync(TimeSpan.FromHours(2));
        await Api.Get(path).Is(200, "webhook_endpoint").Has(new { status = "disabled" });
        await Api.Get(flakyPath).Is(200, "webhook_endpoint").Has(new { status = "enabled" });
        await School.Pay(await School.Issue());
        await Api.List("/v1/webhooks/?status=skipped", 1);
        Assert.Equal(6, broken.Requests.Count);

        broken.Answer(200);
        await Api.Patch(path, new { status = "enabled" }).Is(200);
        await Api.Post("/v1/webhooks/recover/", new { app_id = "SCHOOLFEES", since = "2020-01-01T00:00:00Z" }).Is(200, "recovery")
            .Has(new { count = 2 });
        await Api.List("/v1/webhooks/?status=delivered", 6);
    }

    [Fact]
    public async Task The_owners_are_told_when_an_endpoint_is_disabled()
    {
        var demo = School.Runner.Api.As(School.Runner.Sandbox["test_key"]);
        Receiver.Answer(503);
        await demo.Post(Endpoints, new { app_id = "DEMO", url = Receiver.Url, events = new[] { "entity.pending" } }).Is(201);
        await demo.Post("/v1/apps/DEMO/entities/", Merchant.EntityBody()).Is(201);
        await Receiver.Request(2);
        await School.Runner.AdvanceAsync(TimeSpan.FromHours(73));
        await Eventually.Passes(async () => Assert.Contains((await demo.Get("/sandbox/messages/").Is(200)).Items(),
            sms => sms["to"] == "+255712000001" && sms["text"].Contains("app DEMO has failed for three days")));
    }

    /// <summary>Waits for exactly these events, and gives them in order of name.</summary>
    private static Task<List<Received>> Hears(Receiver listener, params string[] names) => Eventually.Passes(() =>
    {
        var heard = listener.Requests.OrderBy(request => request.Json["event"], StringComparer.Ordinal).ToList();
        Assert.Equal(names, heard.Select(request => request.Json["event"]));
        return Task.FromResult(heard);
    });

    /// <summary>Moving the clock first publishes the set-up's own events, which a new endpoint could otherwise catch.</summary>
    private async Task<JsonData> Subscribe(Receiver listener, params string[] events)
    {
        await School.Runner.AdvanceAsync(TimeSpan.FromMinutes(1));
        return await Api.Post(Endpoints, new { app_id = "SCHOOLFEES", url = listener.Url, events }).Is(201);
    }
}
