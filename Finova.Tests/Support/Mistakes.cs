using Finova.Tests.Ledger;

namespace Finova.Tests.Support;

/// <summary>What the routes that put things right can name.</summary>
public sealed record Mistakes(string OpenAlias, string Overpaid, string Cash, string Invoice)
{
    public string PayerAccount { get; private init; }

    public string Reminder { get; private init; }

    public static async Task<Mistakes> CreateAsync(Merchant merchant)
    {
        var (api, canteen) = (merchant.Api, new { app_id = "CANTEEN", entity_id = FailedPayouts.Entity });
        var invoice = (await api.Post("/v1/invoices/", Billing.InvoiceBody(canteen)).Is(201))["invoice.id"];
        await api.Post($"/v1/invoices/{invoice}/send/", new { channel = "none" }).Is(200);
        var cash = await api.Post("/v1/payments/manual/", new { invoice_id = invoice, amount = "1000", method = "cash" }).Is(201);
        var overpaid = await merchant.Pay(await merchant.Issue(canteen), "503000");
        return new(await merchant.Issue(canteen), overpaid["id"], cash["payment.id"], invoice)
        {
            PayerAccount = (await merchant.PayerAccount(canteen))["id"],
            Reminder = (await api.Post("/v1/reminders/", new { canteen.entity_id, overdue_only = true }).Is(201))["reminder.id"],
        };
    }
}
