using Finova.Tests.Ledger;
using Finova.Tests.Support;
using static Finova.Tests.Pages.Tour;

namespace Finova.Tests.Pages;

/// <summary>The <see cref="Tour"/>'s stops for invoices, customers, subscriptions and TRA.</summary>
public static class BillingTour
{
    private const string Entity = FailedPayouts.Entity, Phone = "+255712000001", TinThatIsDown = "999999999";

    public static async Task<Stop[]> CreateAsync(Merchant school)
    {
        var device = new { tin = TinThatIsDown, cert_key = "10TZ100001" };
        await school.Api.Post($"/v1/apps/{App}/entities/{Entity}/fiscal-device/", device).Is(201);
        var customer = (await school.Api.Post("/v1/customers/", new { name = Markup, phone = Phone }).Is(201))["customer.id"];
        var body = JsonData.Of(new
        {
            app_id = App,
            entity_id = Entity,
            customer_id = customer,
            note = Markup,
            items = new[] { new { description = Markup, quantity = 1, unit_price = "10000", tax_code = "A" } },
        });
        var draft = (await school.Api.Post("/v1/invoices/", body).Is(201))["invoice.id"];
        var paid = (await school.Api.Post("/v1/invoices/", body).Is(201))["invoice.id"];
        var sent = await school.Api.Post($"/v1/invoices/{paid}/send/", new { channel = "sms" }).Is(200, "invoice");
        await school.Pay(sent["alias"], sent["amount_due"]);
        var subscription = (await school.Api.Post("/v1/subscriptions/", body.With(new { interval = "year" })).Is(201))["subscription.id"];
        await school.Api.Post("/v1/payer-accounts/", new { app_id = App, entity_id = Entity, customer_id = customer }).Is(201);
        var reminder = (await school.Api.Post("/v1/reminders/", new { entity_id = Entity }).Is(201))["reminder.id"];
        var typed = new Dictionary<string, object>
        {
            ["entity_id"] = Entity,
            ["customer_id"] = customer,
            ["interval"] = "year",
            ["items[0].description"] = "Fees",
            ["items[0].quantity"] = "1",
            ["items[0].unit_price"] = "1,000",
            ["items[0].tax_code"] = "E",
        };
        return
        [
            new("GET /dashboard/invoices", Team), new("GET /dashboard/invoices/new", Makers),
            new("GET /dashboard/invoices/{id}", Team, draft), new("GET /dashboard/invoices/{id}", Team, paid),
            new("GET /dashboard/invoices/{id}/edit", Makers, draft),
            new("POST /dashboard/invoices/new", Makers, Entity, typed), new("POST /dashboard/invoices/{id}/edit", Makers, draft, typed),
            new("POST /dashboard/invoices/{id}/send", Makers, draft, new { channel = "none" }),
            new("POST /dashboard/invoices/{id}/void", Makers, draft, new { reason = Markup }),
            new("POST /dashboard/invoices/{id}/retry-receipt", Makers, paid),
            new("GET /dashboard/who-owes/export", Team, Entity),
            new("GET /dashboard/who-owes", Team), new("GET /dashboard/who-owes/reminders/{id}", Makers, reminder),
            new("POST /dashboard/who-owes/remind", Makers, Entity, new { entity_id = Entity }), new("GET /dashboard/invoices/export", Team),
            new("POST /dashboard/customers/{id}/payer-account", Makers, customer, new { entity_id = Entity }),
            new("GET /dashboard/customers", Team), new("GET /dashboard/customers/new", Makers),
            new("GET /dashboard/customers/{id}", Team, customer),
            new("POST /dashboard/customers/new", Makers, null, new { name = "Parent", phone = Phone }),
            new("POST /dashboard/customers/{id}/edit", Makers, customer, new { name = "Guardian" }),
            new("GET /dashboard/subscriptions", Team), new("GET /dashboard/subscriptions/new", Makers),
            new("GET /dashboard/subscriptions/{id}", Team, subscription),
            new("POST /dashboard/subscriptions/new", Makers, Entity, typed),
            new("POST /dashboard/subscriptions/{id}/edit", Makers, subscription, typed),
            new("POST /dashboard/subscriptions/{id}/cancel", Makers, subscription),
            new("GET /dashboard/entities/{id}/tra", Team, Entity), new("POST /dashboard/entities/{id}/tra", Makers, Entity, device),
        ];
    }
}
