using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Tests.Support;

namespace Finova.Tests.Adapters;

[CollectionDefinition(nameof(SharedTra))]
public sealed class SharedTra : ICollectionFixture<TraRunner>;

/// <summary>A runner joined to a loopback TRA. An hour of retries takes one second, and its clock is kept away from midnight.</summary>
public sealed class TraRunner : IAsyncLifetime
{
    public TraStandIn Tra { get; private set; }

    public RunnerProcess Runner { get; private set; }

    public DateTimeOffset Morning { get; private set; } = new(DateTime.UtcNow.Date.AddDays(1).AddHours(5));

    public async Task InitializeAsync()
    {
        Tra = await TraStandIn.StartAsync();
        Runner = await RunnerProcess.StartAsync(
            speed: 3600, ("Finova__Tra__Url", Tra.Server.Url), ("Finova__RateLimit__PerSecond", "1000"));
        await Runner.MoveClockAsync(Morning);
    }

    public Task NextMorning() => Runner.MoveClockAsync(Morning = Morning.AddDays(1));

    public async Task DisposeAsync()
    {
        if (Runner is not null)
            await Runner.DisposeAsync();
        await Tra.DisposeAsync();
    }
}

/// <summary>Gives each test a live merchant that hears of invoices, and fails it if any call to TRA broke the protocol.</summary>
public abstract class TraTest(TraRunner shared) : IAsyncLifetime
{
    protected const string Device = Merchant.EntityPath + "fiscal-device/";

    protected TraRunner Shared => shared;

    protected TraStandIn Tra => shared.Tra;

    protected Merchant School { get; private set; }

    public async Task InitializeAsync()
    {
        Tra.Faults.Clear();
        School = await Merchant.CreateAsync(shared.Runner);
        await School.GoLive();
        await School.Api.Post(
            "/v1/webhook-endpoints/", new { app_id = "SCHOOLFEES", url = School.Receiver.Url, events = "invoice.*".Split() })
            .Is(201);
    }

    public async Task DisposeAsync()
    {
        if (School is not null)
            await School.DisposeAsync();
        Assert.Empty(Tra.Faults);
    }

    protected static object Item(string description, string price, string code = "A", int quantity = 1) =>
        new { description, quantity, unit_price = price, tax_code = code };

    protected async Task<TraSeller> Register(long firstCounter = 1, string entity = "ST-MARYS")
    {
        var seller = Tra.NewSeller(firstCounter);
        await School.Api.Post($"{Merchant.EntitiesPath}{entity}/fiscal-device/", seller.Body).Is(201);
        return seller;
    }

    /// <summary>Creates, sends and pays an invoice, by default of 100000 and 18000 of VAT.</summary>
    protected async Task<JsonData> Sell(object changes = null, bool live = true)
    {
        var api = live ? School.Live : School.Test;
        var body = JsonData.Of(new
        {
            app_id = "SCHOOLFEES",
            entity_id = "ST-MARYS",
            customer = new { name = "A parent", phone = "+255754000111" },
            items = new[] { Item("Uniform", "100000") },
        });
        var draft = await api.Post("/v1/invoices/", body.With(changes)).Is(201, "invoice");
        var sent = await api.Post($"/v1/invoices/{draft["id"]}/send/", new { channel = "none" }).Is(200, "invoice");
        await api.As(shared.Runner.Sandbox[live ? "tips_live_token" : "tips_test_token"])
            .Post("/webhooks/tips/", Merchant.Notification(sent["alias"], new { amount = sent["amount_due"] })).Is(200);
        return sent;
    }

    protected Task<JsonData> Reaches(JsonData invoice, string status) =>
        Eventually.Passes(() => ApiOf(invoice).Get($"/v1/invoices/{invoice["id"]}/").Is(200, "invoice").Has(new { status }));

    protected Task<JsonData> Receipt(JsonData invoice) =>
        ApiOf(invoice).Get($"/v1/invoices/{invoice["id"]}/fiscal-receipt/").Is(200, "fiscal_receipt");

    protected Task<Reply> Retry(JsonData invoice) => ApiOf(invoice).Post($"/v1/invoices/{invoice["id"]}/fiscal-receipt/retry/");

    /// <summary>The invoice as this event carried it.</summary>
    protected Task<JsonData> Event(JsonData invoice, string type) => Eventually.Passes(() => Task.FromResult(Assert.Single(
        School.Receiver.Requests.Select(request => request.Json).Where(body => body["event"] == type)
            .DistinctBy(body => body["webhook_id"]).Select(body => body.At("object")),
        data => data["id"] == invoice["id"])));

    protected Task<ExceptionCase> Case(TraSeller seller) => Eventually.Passes(async () => Assert.Single(
        (await shared.Runner.Storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 })).Data,
        found => found.Reason == CaseReason.FiscalUpload && found.Detail.Contains(seller.Tin)));

    private Api ApiOf(JsonData invoice) => invoice["livemode"] == "true" ? School.Live : School.Test;
}
