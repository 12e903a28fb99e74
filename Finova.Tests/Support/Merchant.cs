namespace Finova.Tests.Support;

/// <summary>
/// A fresh account with the app SCHOOLFEES, the entity ST-MARYS and a receiver at the app's callback URL. Its shortcuts act
/// in test mode until <see cref="GoLive"/>, and each takes an object of fields to add to, or replace in, the usual body.
/// </summary>
public sealed class Merchant : IAsyncDisposable
{
    public const string AppPath = "/v1/apps/SCHOOLFEES/";
    public const string EntitiesPath = AppPath + "entities/";
    public const string EntityPath = EntitiesPath + "ST-MARYS/";

    public RunningApp Runner { get; private init; }

    /// <summary>Only for a merchant on a real process.</summary>
    public RunnerProcess Process => (RunnerProcess)Runner;

    public Receiver Receiver { get; private init; }

    public Api Test { get; private init; }

    public Api Live { get; private init; }

    public string Secret { get; private set; }

    public bool IsLive { get; private set; }

    /// <summary>The client of the current mode.</summary>
    public Api Api => IsLive ? Live : Test;

    /// <summary>The aggregator, in the current mode.</summary>
    public Api Tips => Runner.Api.As(Runner.Sandbox[IsLive ? "tips_live_token" : "tips_test_token"]);

    public static async Task<Merchant> CreateAsync(RunningApp runner = null)
    {
        runner ??= await SharedRunner.GetAsync();
        var keys = await runner.Api.Post("/sandbox/accounts/").Is(201);
        var merchant = new Merchant
        {
            Runner = runner,
            Receiver = await Receiver.StartAsync(),
            Test = runner.Api.As(keys["test_key"]),
            Live = runner.Api.As(keys["live_key"]),
        };
        merchant.Secret = (await merchant.Test.Post("/v1/apps/", merchant.AppBody()).Is(201))["webhook_secret"];
        await merchant.Entity();
        return merchant;
    }

    public static string NewTransid() => $"504-{Guid.NewGuid():N}".ToUpperInvariant()[..20];

    public JsonData AppBody(object changes = null) =>
        JsonData.Of(new { app_id = "SCHOOLFEES", name = "School fees", callback_url = Receiver.Url }).With(changes);

    public static JsonData EntityBody(object changes = null) => JsonData.Parse("""
        {"entity_id": "ST-MARYS", "name": "St Marys Primary", "settlement_method": "mobile_money", "msisdn": "+255712111222",
         "mobile_provider": "MPESA", "payout_schedule": "manual", "payout_min_amount": "10000", "payout_currency": "TZS"}
        """).With(changes);

    public static JsonData BillBody(object changes = null) => JsonData.Parse("""
        {"app_id": "SCHOOLFEES", "entity_id": "ST-MARYS", "name": "Term 1 fees", "memo": "INV-2026-00481",
         "merchant_amount": "500000", "currency": "TZS"}
        """).With(changes);

    /// <summary>What TIPs sends when the usual bill is paid in full, under a new <c>transid</c>.</summary>
    public static JsonData Notification(string alias, object changes = null) => JsonData.Of(new
    {
        transid = NewTransid(),
        utilityref = alias,
        amount = "502500",
        msisdn = "255787000001",
        @operator = "MPESA-TZ",
        reference = "0289999288",
    }).With(changes);

    public Task SetKyc(string status, string entity = "ST-MARYS") => Live.Post("/sandbox/kyc/", new { entity_id = entity, status }).Is(200);

    public async Task GoLive()
    {
        await SetKyc("approved");
        IsLive = true;
    }

    /// <summary>A client with a new key of the current mode that holds only these scopes.</summary>
    public async Task<Api> KeyWith(params string[] scopes) =>
        Api.As((await Api.Post("/v1/api-keys/", new { name = "Narrow", env = IsLive ? "live" : "test", scopes }).Is(201))["key"]);

    public Task<JsonData> Entity(object changes = null) => Api.Post(EntitiesPath, EntityBody(changes)).Is(201, "entity");

    /// <summary>Issues a Lipa Number, by default for 500000 with 502500 to pay, and gives the number.</summary>
    public async Task<string> Issue(object changes = null) =>
        (await Api.Post("/v1/till-aliases/", BillBody(changes)).Is(201, "till_alias"))["alias"];

    /// <summary>Makes a customer, and gives them a payer account.</summary>
    public async Task<JsonData> PayerAccount(object changes = null, string phone = "0712000009")
    {
        var customer = (await Api.Post("/v1/customers/", new { name = "Mama Asha", phone }).Is(201))["customer.id"];
        var body = JsonData.Of(new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", customer_id = customer }).With(changes);
        return await Api.Post("/v1/payer-accounts/", body).Is(201, "payer_account");
    }

    public Task<JsonData> Bill(string alias) => Api.Get($"/v1/till-aliases/{alias}/").Is(200, "till_alias");

    public Task<JsonData> Notify(JsonData notification) =>
        Tips.Post("/webhooks/tips/", notification).Is(200).Has(new { resultcode = "000", result = "SUCCESS" });

    /// <summary>Pays through the TIPs webhook, and gives the payment once it is booked.</summary>
    public async Task<JsonData> Pay(string alias, string amount = "502500")
    {
        var notification = Notification(alias, new { amount });
        await Notify(notification);
        return await Payment(notification["transid"]);
    }

    public async Task<JsonData> Payment(string transid) => (await Api.List($"/v1/payments/?transid={Uri.EscapeDataString(transid)}", 1))[0];

    /// <summary>A payment's webhook, once it has this status.</summary>
    public async Task<JsonData> Webhook(JsonData payment, string status = "delivered", int seconds = 60)
    {
        var id = (await Api.List($"/v1/webhooks/?transid={Uri.EscapeDataString(payment["transid"])}", 1))[0]["webhook_id"];
        return await Eventually.Passes(() => Api.Get($"/v1/webhooks/{id}/").Is(200, "webhook").Has(new { status }), seconds);
    }

    public Task<JsonData> Balance(string entity = "ST-MARYS") => Api.Get($"/v1/balances/?entity_id={entity}").Is(200, "balance");

    public Task<IReadOnlyList<JsonData>> Ledger(string entity = "ST-MARYS") => Api.List($"/v1/ledger/?entity_id={entity}");

    public ValueTask DisposeAsync() => Receiver.DisposeAsync();
}
