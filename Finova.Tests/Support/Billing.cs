using Finova.Tests.Ledger;

namespace Finova.Tests.Support;

/// <summary>The ids that the routes of invoices, customers and subscriptions can name.</summary>
/// <param name="Draft">The route table changes, sends and voids it, in that order.</param>
/// <param name="Paid">Its fiscal receipt stays pending.</param>
public sealed record Billing(string Customer, string Draft, string Paid, string Subscription)
{
    /// <summary>Not the usual entity's, which a sample registers in both modes.</summary>
    public const string DevicePath = $"/v1/apps/CANTEEN/entities/{FailedPayouts.Entity}/fiscal-device/";

    /// <summary>The simulated TRA is down for this TIN.</summary>
    public static readonly object DeviceBody = new { tin = "999999999", cert_key = "10TZ100625" };

    public static JsonData InvoiceBody(object changes = null) => JsonData.Parse("""
        {"app_id": "SCHOOLFEES", "entity_id": "ST-MARYS", "customer": {"name": "Ada", "phone": "0712000001"},
         "items": [{"description": "Books", "quantity": "1", "unit_price": "10000", "tax_code": "E"}]}
        """).With(changes);

    public static JsonData SubscriptionBody() => InvoiceBody(new { interval = "term", channel = "none" });

    public static async Task<Billing> CreateAsync(Merchant merchant)
    {
        var (api, canteen) = (merchant.Api, new { app_id = "CANTEEN", entity_id = FailedPayouts.Entity });
        await api.Post(DevicePath, DeviceBody).Is(201);
        var paid = (await api.Post("/v1/invoices/", InvoiceBody(canteen)).Is(201))["invoice.id"];
        await api.Post($"/v1/invoices/{paid}/send/", new { channel = "none" }).Is(200);
        await api.Post("/v1/payments/manual/", new { invoice_id = paid, amount = "10000", method = "cash" }).Is(201);
        await Eventually.Passes(() => api.Get($"/v1/invoices/{paid}/fiscal-receipt/").Is(200));
        return new(
            (await api.Post("/v1/customers/", new { name = "Neema", phone = "0712000003" }).Is(201))["customer.id"],
            (await api.Post("/v1/invoices/", InvoiceBody()).Is(201))["invoice.id"],
            paid,
            (await api.Post("/v1/subscriptions/", SubscriptionBody().With(canteen)).Is(201))["subscription.id"]);
    }
}
