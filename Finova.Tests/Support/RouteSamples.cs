using System.Text;
using Finova.Tests.Ledger;
using Finova.Tests.Products;

namespace Finova.Tests.Support;

/// <summary>Whose things a request names, which decides what other keys may do with it.</summary>
public enum Names
{
    /// <summary>Nothing that exists: a list, or a first creation.</summary>
    Nothing,

    /// <summary>An app or entity, which both modes share.</summary>
    Shared,

    /// <summary>Something shared that a test key must not change once it is live.</summary>
    Guarded,

    /// <summary>Something of one mode only.</summary>
    OneMode,

    /// <summary>Something of test mode, whichever mode its owner works in.</summary>
    TestMode,
}

/// <summary>A request that succeeds for the owner.</summary>
public sealed record Sample(Names Names, string Url, object Body = null)
{
    public string Method { get; init; }

    public Task<Reply> Send(Api api) => api.Send(Method, Url, Body);
}

/// <summary>One of each thing that a route can name.</summary>
public sealed record Belongings(Merchant Merchant, string Alias, string OpenAlias, JsonData Payment, string WebhookId, string KeyId)
{
    public FailedPayouts Failed { get; private init; }

    public string RequestId { get; private init; }

    public string[] EndpointPaths { get; private init; }

    public Billing Billing { get; private init; }

    public Mistakes Mistakes { get; private init; }

    public string ImportId { get; private init; }

    public TestTransfers Transfers { get; private init; }

    /// <summary>The sum over its entities, in shillings.</summary>
    public string Available { get; private init; }

    /// <summary>Text that only the owner's mode may see.</summary>
    public string[] OfOneMode =>
        [$"\"{Alias}\"", $"\"{OpenAlias}\"", Payment["id"], Payment["transid"], "199004.97", Available, RequestId, ImportId,
            .. Failed.Batches, .. Failed.Refunds, Billing.Customer, Billing.Draft, Billing.Paid, Billing.Subscription,
            Mistakes.PayerAccount,
            .. Merchant.IsLive ? [] : Transfers.Ids];

    /// <summary>Text that only the owner's account may see.</summary>
    public string[] OfAccount => [.. OfOneMode, .. Transfers.Ids, "SCHOOLFEES", "ST-MARYS", KeyId];

    public static object EndpointBody(Merchant merchant) =>
        new { app_id = "SCHOOLFEES", url = merchant.Receiver.Url, events = new[] { "refund.reversed" } };

    public static async Task<Belongings> CreateAsync(Merchant merchant)
    {
        var alias = await merchant.Issue();
        var payment = await merchant.Pay(alias, "200000");
        var env = merchant.IsLive ? "live" : "test";
        var key = await merchant.Api.Post("/v1/api-keys/", new { name = "Spare", env, scopes = new[] { "apps:read" } }).Is(201);
        return new(merchant, alias, await merchant.Issue(), payment, (await merchant.Webhook(payment))["webhook_id"], key["api_key.id"])
        {
            Failed = await FailedPayouts.CreateAsync(merchant),
            RequestId = (await merchant.AskFor(alias, null))["id"],
            EndpointPaths = [await SubscribeAsync(), await SubscribeAsync()],
            Billing = await Billing.CreateAsync(merchant),
            Mistakes = await Mistakes.CreateAsync(merchant),
            ImportId = await merchant.Imported(Files.OneBill),
            Transfers = await TestTransfers.CreateAsync(merchant),
            Available = (await merchant.Api.Get("/v1/accounts/TZS/").Is(200))["account.available"],
        };

        async Task<string> SubscribeAsync() =>
            $"/v1/webhook-endpoints/{(await merchant.Api.Post("/v1/webhook-endpoints/", EndpointBody(merchant)).Is(201))["webhook_endpoint.id"]}/";
    }
}

/// <summary>A new route with a path parameter, a required query parameter or a body needs a line here.</summary>
public static class RouteSamples
{
    public static Sample For(ApiRoute route, Belongings owner)
    {
        var sample = Find(route.ToString(), owner);
        var needsSample = route.Path.Contains('{') || owner.Merchant.Runner.OpenApi.TakesBody(route);
        Assert.True(sample is not null || !needsSample, $"{route} has a path parameter or a body: add its sample to RouteSamples.cs.");
        sample ??= new(Names.Nothing, route.Path);
        Assert.True(route.Matches(route.Method, sample.Url.Split('?')[0]), $"The sample for {route} calls {sample.Url}.");
        return sample with { Method = route.Method };
    }

    private static Sample Find(string route, Belongings my) => route switch
    {
        "POST /v1/api-keys/" =>
            new(Names.Nothing, "/v1/api-keys/", new { name = "New", env = "test", scopes = new[] { "api_keys:write" } }),
        "DELETE /v1/api-keys/{id}/" => new(Names.Guarded, $"/v1/api-keys/{my.KeyId}/"),

        "POST /v1/apps/" => new(Names.Nothing, "/v1/apps/", my.Merchant.AppBody(new { app_id = "SHOP" })),
        "GET /v1/apps/{app_id}/" => new(Names.Shared, Merchant.AppPath),
        "PATCH /v1/apps/{app_id}/" => new(Names.Guarded, Merchant.AppPath, new { name = "Renamed" }),
        "POST /v1/apps/{app_id}/rotate-webhook-secret/" =>
            new(Names.Guarded, $"{Merchant.AppPath}rotate-webhook-secret/", new { overlap_hours = 1 }),

        "POST /v1/apps/{app_id}/entities/" => new(Names.Shared, Merchant.EntitiesPath, Merchant.EntityBody(new { entity_id = "ST-JUDES" })),
        "GET /v1/apps/{app_id}/entities/" => new(Names.Shared, Merchant.EntitiesPath),
        "GET /v1/apps/{app_id}/entities/{entity_id}/" => new(Names.Shared, Merchant.EntityPath),
        "PATCH /v1/apps/{app_id}/entities/{entity_id}/" => new(Names.Guarded, Merchant.EntityPath, new { payout_min_amount = "20000" }),

        "POST /v1/till-aliases/" => new(Names.Shared, "/v1/till-aliases/", Merchant.BillBody()),
        "GET /v1/till-aliases/{alias}/" => new(Names.OneMode, $"/v1/till-aliases/{my.Alias}/"),
        "GET /v1/till-aliases/{alias}/qr.png" => new(Names.OneMode, $"/v1/till-aliases/{my.Alias}/qr.png"),
        "GET /v1/till-aliases/{alias}/qr.svg" => new(Names.OneMode, $"/v1/till-aliases/{my.Alias}/qr.svg"),
        "POST /v1/till-aliases/{alias}/deactivate/" => new(Names.OneMode, $"/v1/till-aliases/{my.OpenAlias}/deactivate/"),

        "PATCH /v1/till-aliases/{alias}/" => new(Names.OneMode, $"/v1/till-aliases/{my.OpenAlias}/", new { name = "Term 2 fees" }),
        "POST /v1/till-aliases/{alias}/reactivate/" => new(Names.OneMode, $"/v1/till-aliases/{my.Alias}/reactivate/"),
        "POST /v1/payments/{id}/apply-excess/" =>
            new(Names.OneMode, $"/v1/payments/{my.Mistakes.Overpaid}/apply-excess/", new { alias = my.Mistakes.OpenAlias }),
        "POST /v1/payments/{id}/move/" =>
            new(Names.OneMode, $"/v1/payments/{my.Mistakes.Cash}/move/", new { alias = my.Mistakes.OpenAlias, reason = "Wrong child" }),
        "POST /v1/payments/{id}/reverse/" => new(Names.OneMode, $"/v1/payments/{my.Mistakes.Cash}/reverse/", new { reason = "Bounced" }),
        "POST /v1/invoices/{id}/defer/" => new(Names.OneMode, $"/v1/invoices/{my.Mistakes.Invoice}/defer/", new { due_on = "2999-01-01" }),
        "POST /v1/invoices/{id}/credit-notes/" =>
            new(Names.OneMode, $"/v1/invoices/{my.Mistakes.Invoice}/credit-notes/", new { amount = "100", reason = "Bursary" }),
        "GET /v1/invoices/{id}/credit-notes/" => new(Names.OneMode, $"/v1/invoices/{my.Mistakes.Invoice}/credit-notes/"),
        "PATCH /v1/subscriptions/{id}/" =>
            new(Names.OneMode, $"/v1/subscriptions/{my.Billing.Subscription}/", new { ends_on = "2999-01-01" }),
        "POST /v1/imports/" => new(Names.Shared, Files.ImportPath, Encoding.UTF8.GetBytes(Files.OneBill)),
        "GET /v1/imports/{id}/" => new(Names.OneMode, $"/v1/imports/{my.ImportId}/"),
        "GET /v1/imports/{id}/result.csv" => new(Names.OneMode, $"/v1/imports/{my.ImportId}/result.csv"),
        "GET /v1/imports/{id}/result.xlsx" => new(Names.OneMode, $"/v1/imports/{my.ImportId}/result.xlsx"),

        "GET /v1/payments/{id}/" => new(Names.OneMode, $"/v1/payments/{my.Payment["id"]}/"),
        "POST /v1/test/payments/" => new(Names.OneMode, "/v1/test/payments/", new { alias = my.Alias, amount = "1000" }),

        "POST /v1/payments/manual/" =>
            new(Names.OneMode, "/v1/payments/manual/", new { alias = my.Alias, amount = "1000", method = "cash" }),

        "POST /v1/payment-requests/" => new(Names.OneMode, RequestSteps.Path, new { channel = "card", alias = my.Alias }),
        "GET /v1/payment-requests/{id}/" => new(Names.OneMode, $"{RequestSteps.Path}{my.RequestId}/"),
        "PATCH /v1/payment-requests/{id}/" => new(Names.OneMode, $"{RequestSteps.Path}{my.RequestId}/", new { metadata = new { a = 1 } }),
        "POST /v1/payment-requests/{id}/cancel/" => new(Names.OneMode, $"{RequestSteps.Path}{my.RequestId}/cancel/"),

        "GET /v1/webhooks/{webhook_id}/" => new(Names.OneMode, $"/v1/webhooks/{my.WebhookId}/"),
        "POST /v1/webhooks/{webhook_id}/resend/" => new(Names.OneMode, $"/v1/webhooks/{my.WebhookId}/resend/"),
        "POST /v1/webhooks/recover/" =>
            new(Names.Shared, "/v1/webhooks/recover/", new { app_id = "SCHOOLFEES", since = "2020-01-01T00:00:00Z" }),

        "POST /v1/webhook-endpoints/" => new(Names.Shared, "/v1/webhook-endpoints/", Belongings.EndpointBody(my.Merchant)),
        "GET /v1/webhook-endpoints/{id}/" => new(Names.OneMode, my.EndpointPaths[0]),
        "PATCH /v1/webhook-endpoints/{id}/" => new(Names.OneMode, my.EndpointPaths[0], new { status = "disabled" }),
        "DELETE /v1/webhook-endpoints/{id}/" => new(Names.OneMode, my.EndpointPaths[1]),
        "POST /v1/webhook-endpoints/{id}/rotate-webhook-secret/" =>
            new(Names.OneMode, $"{my.EndpointPaths[0]}rotate-webhook-secret/", new { overlap_hours = 1 }),

        "GET /v1/balances/" => new(Names.Shared, "/v1/balances/?entity_id=ST-MARYS"),
        "GET /v1/accounts/{currency}/" => new(Names.Nothing, "/v1/accounts/TZS/"),
        "GET /v1/ledger/" => new(Names.Shared, "/v1/ledger/?entity_id=ST-MARYS"),
        "GET /v1/statements/" => new(Names.Shared, "/v1/statements/?entity_id=ST-MARYS"),
        "GET /v1/statements/export/" => new(Names.Shared, "/v1/statements/export/?entity_id=ST-MARYS"),
        "GET /v1/ledger/export/" => new(Names.Shared, "/v1/ledger/export/?entity_id=ST-MARYS&format=csv"),

        "GET /v1/reserves/balance/" => new(Names.Shared, "/v1/reserves/balance/?entity_id=ST-MARYS"),
        "POST /v1/reserves/chargeback/" =>
            new(Names.Shared, "/v1/reserves/chargeback/", new { entity_id = "ST-MARYS", amount = "1000", reason = "Disputed" }),

        "POST /v1/settlements/" => new(Names.Shared, "/v1/settlements/", new { entity_id = FailedPayouts.Entity }),
        "GET /v1/settlements/{id}/" => new(Names.OneMode, $"/v1/settlements/{my.Failed.Batches[0]}/"),
        "GET /v1/settlements/{id}/lines/" => new(Names.OneMode, $"/v1/settlements/{my.Failed.Batches[0]}/lines/"),
        "GET /v1/settlements/{id}/lines/export/" => new(Names.OneMode, $"/v1/settlements/{my.Failed.Batches[0]}/lines/export/"),
        "POST /v1/settlements/{id}/retry-submission/" => new(Names.OneMode, $"/v1/settlements/{my.Failed.Batches[0]}/retry-submission/"),
        "POST /v1/settlements/{id}/cancel/" => new(Names.OneMode, $"/v1/settlements/{my.Failed.Batches[1]}/cancel/"),

        "POST /v1/payments/{id}/accept-excess/" => new(Names.OneMode, $"/v1/payments/{my.Failed.OverpaymentId}/accept-excess/"),
        "POST /v1/refunds/" =>
            new(Names.OneMode, "/v1/refunds/", new { payment_id = my.Failed.OverpaymentId, amount = "1000", reason = "Paid twice" }),
        "GET /v1/refunds/{id}/" => new(Names.OneMode, $"/v1/refunds/{my.Failed.Refunds[0]}/"),
        "POST /v1/refunds/{id}/retry-submission/" => new(Names.OneMode, $"/v1/refunds/{my.Failed.Refunds[0]}/retry-submission/"),
        "POST /v1/refunds/{id}/cancel/" => new(Names.OneMode, $"/v1/refunds/{my.Failed.Refunds[1]}/cancel/"),

        "POST /v1/apps/{app_id}/entities/{entity_id}/fiscal-device/" =>
            new(Names.Shared, $"{Merchant.EntityPath}fiscal-device/", Billing.DeviceBody),
        "GET /v1/apps/{app_id}/entities/{entity_id}/fiscal-device/" => new(Names.OneMode, Billing.DevicePath),

        "POST /v1/invoices/" => new(Names.Shared, "/v1/invoices/", Billing.InvoiceBody()),
        "GET /v1/invoices/{id}/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Paid}/"),
        "PATCH /v1/invoices/{id}/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Draft}/", new { note = "Term 2" }),
        "POST /v1/invoices/{id}/send/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Draft}/send/", new { channel = "none" }),
        "POST /v1/invoices/{id}/void/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Draft}/void/", new { reason = "Wrong pupil" }),
        "GET /v1/invoices/{id}/fiscal-receipt/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Paid}/fiscal-receipt/"),
        "POST /v1/invoices/{id}/fiscal-receipt/retry/" => new(Names.OneMode, $"/v1/invoices/{my.Billing.Paid}/fiscal-receipt/retry/"),

        "POST /v1/subscriptions/" => new(Names.Shared, "/v1/subscriptions/", Billing.SubscriptionBody()),
        "GET /v1/subscriptions/{id}/" => new(Names.OneMode, $"/v1/subscriptions/{my.Billing.Subscription}/"),
        "POST /v1/subscriptions/{id}/cancel/" => new(Names.OneMode, $"/v1/subscriptions/{my.Billing.Subscription}/cancel/"),

        "POST /v1/payer-accounts/" =>
            new(Names.OneMode, "/v1/payer-accounts/",
                new { app_id = "SCHOOLFEES", entity_id = "ST-MARYS", customer_id = my.Billing.Customer }),
        "GET /v1/payer-accounts/{id}/" => new(Names.OneMode, $"/v1/payer-accounts/{my.Mistakes.PayerAccount}/"),
        "GET /v1/payer-accounts/{id}/statement/" => new(Names.OneMode, $"/v1/payer-accounts/{my.Mistakes.PayerAccount}/statement/"),
        "GET /v1/receivables/" => new(Names.Shared, "/v1/receivables/?entity_id=ST-MARYS"),
        "POST /v1/reminders/" => new(Names.Shared, "/v1/reminders/", new { entity_id = "ST-MARYS", overdue_only = true }),
        "GET /v1/reminders/{id}/" => new(Names.OneMode, $"/v1/reminders/{my.Mistakes.Reminder}/"),
        "POST /v1/customers/" => new(Names.Nothing, "/v1/customers/", new { name = "Juma", phone = "0712000002" }),
        "GET /v1/customers/{id}/" => new(Names.OneMode, $"/v1/customers/{my.Billing.Customer}/"),
        "PATCH /v1/customers/{id}/" => new(Names.OneMode, $"/v1/customers/{my.Billing.Customer}/", new { name = "Renamed" }),
        "POST /v1/customers/{id}/documents/" =>
            new(Names.OneMode, $"/v1/customers/{my.Billing.Customer}/documents/", "%PDF-1.7"u8.ToArray()),

        "POST /v1/transfers/calculate/" => new(Names.Shared, "/v1/transfers/calculate/", TestTransfers.Body(my.Transfers.Sender)),
        "POST /v1/transfers/" => new(Names.TestMode, "/v1/transfers/", TestTransfers.Body(my.Transfers.Sender)),
        "GET /v1/transfers/{id}/" => new(Names.TestMode, $"/v1/transfers/{my.Transfers.Failed}/"),
        "POST /v1/transfers/{id}/cancel/" => new(Names.TestMode, $"/v1/transfers/{my.Transfers.Unfunded}/cancel/"),
        "GET /v1/transfers/{id}/recipients/{recipient_id}/" => new(Names.TestMode, my.Transfers.RecipientPath(0)),
        "PATCH /v1/transfers/{id}/recipients/{recipient_id}/" =>
            new(Names.TestMode, my.Transfers.RecipientPath(0), new { msisdn = "0712000002" }),
        "POST /v1/transfers/{id}/recipients/{recipient_id}/retry-submission/" =>
            new(Names.TestMode, $"{my.Transfers.RecipientPath(1)}retry-submission/"),
        "POST /v1/transfers/{id}/recipients/{recipient_id}/cancel/" => new(Names.TestMode, $"{my.Transfers.RecipientPath(2)}cancel/"),
        _ => null,
    };
}
