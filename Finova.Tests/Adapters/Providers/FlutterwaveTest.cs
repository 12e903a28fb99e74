using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Tests.Support;
using Microsoft.AspNetCore.Http;

namespace Finova.Tests.Adapters;

[CollectionDefinition(nameof(SharedFlutterwave))]
public sealed class SharedFlutterwave : ICollectionFixture<FlutterwaveStandIn>;

/// <summary>Gives each test a live merchant, and fails it if any call to Flutterwave broke the protocol.</summary>
public abstract class FlutterwaveTest(FlutterwaveStandIn standIn) : IAsyncLifetime
{
    protected const string Requests = "/v1/payment-requests/", Webhook = "/webhooks/flutterwave/";

    protected static readonly object Wallet = new { channel = "mobile_money", provider = "flutterwave", phone = "+255754000111" };

    protected FlutterwaveStandIn Flutterwave => standIn;

    protected Merchant School { get; private set; }

    protected Api Caller => standIn.Runner.Api.With("verif-hash", FlutterwaveStandIn.Hash);

    public async Task InitializeAsync()
    {
        standIn.Faults.Clear();
        standIn.Refunds.Clear();
        School = await Merchant.CreateAsync(standIn.Runner);
        await School.GoLive();
    }

    public async Task DisposeAsync()
    {
        standIn.Network = null;
        if (School is not null)
            await School.DisposeAsync();
        Assert.Empty(standIn.Faults);
    }

    protected static JsonData Body(object changes = null) => JsonData.Of(new
    {
        channel = "card",
        email = "parent@example.com",
        app_id = "SCHOOLFEES",
        entity_id = "ST-MARYS",
        merchant_amount = "500000",
        currency = "TZS",
    }).With(changes);

    protected static Task Html(HttpContext http) => FlutterwaveStandIn.Send(http, 502, "<html><h1>Bad gateway</h1></html>");

    /// <summary>By default a card, with 502500 to pay.</summary>
    protected Task<JsonData> Ask(object changes = null) => School.Api.Post(Requests, Body(changes)).Is(201, "payment_request");

    protected Task<JsonData> Read(JsonData request) => School.Api.Get($"{Requests}{request["id"]}/").Is(200, "payment_request");

    protected Task<JsonData> Reaches(JsonData request, string status) =>
        Eventually.Passes(() => Read(request).Has(new { status }), seconds: 30);

    protected Task<JsonData> PaymentOf(FlutterwaveTransaction transaction) => School.Payment($"FLW-{transaction.Id}");

    /// <summary>The customer's try, of which Finova is not told.</summary>
    protected FlutterwaveTransaction Pay(
        JsonData request, string status = "successful", decimal? amount = null, string currency = null, string type = "card") =>
        standIn.Add(request["reference"], status, amount ?? request.Number("amount"), currency ?? request["currency"], type);

    protected Task CallBack(FlutterwaveTransaction transaction) =>
        Caller.Post(Webhook, new { @event = "charge.completed", data = transaction.Data }).Is(200);

    protected Task<Reply> Return(JsonData request, string transactionId) => standIn.Runner.Api.Get(
        $"/checkout/{request["reference"]}/return?status=successful&transaction_id={Uri.EscapeDataString(transactionId)}");

    /// <summary>A paid request that is polled no more, so that only a callback can bring further news of it.</summary>
    protected async Task<(JsonData Request, FlutterwaveTransaction Transaction)> Paid()
    {
        var request = await Ask();
        var transaction = Pay(request);
        await CallBack(transaction);
        await Eventually.Passes(async () => Assert.True(await standIn.Runner.Storage.Get<RequestFinder>()
            .FindAsync(request["reference"]) is { PaymentId: not null, Polling.Answered: 1 }));
        return (request, transaction);
    }

    /// <summary>Handles the calls whose URL holds this text in Flutterwave's place.</summary>
    protected void Intercept(string text, Func<HttpContext, Task> answer) =>
        standIn.Network = (url, http, pass) => url.Contains(text) ? answer(http) : pass();

    /// <summary>The one call that began this request's charge.</summary>
    protected (string Url, JsonData Body) Start(JsonData request)
    {
        var (url, body) = Assert.Single(standIn.Calls, call => call.Body.Contains(request["reference"]));
        return (url, JsonData.Parse(body));
    }

    protected async Task<ExceptionCase[]> Cases(string text) =>
    [
        .. (await standIn.Runner.Storage.Get<CaseQueue>().ListAsync(Mode.Live, new PageQuery { Limit = 100 })).Data
            .Where(found => found.Detail.Contains(text)),
    ];
}
