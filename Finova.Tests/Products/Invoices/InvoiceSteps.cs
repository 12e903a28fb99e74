using Finova.Tests.Support;

namespace Finova.Tests.Products;

public static class InvoiceSteps
{
    public const string Invoices = "/v1/invoices/";

    public static object Item(object unitPrice, string taxCode = "E", object quantity = null, string description = "Term 1 fees") =>
        new { description, quantity = quantity ?? 1, unit_price = unitPrice, tax_code = taxCode };

    /// <summary>For 500000 without tax, and so 502500 to pay.</summary>
    public static JsonData Body(object changes = null) => JsonData.Of(new
    {
        app_id = "SCHOOLFEES",
        entity_id = "ST-MARYS",
        customer = new { name = "A Parent", phone = "0712 000 001", email = "parent@example.com" },
        items = new[] { Item("500000") },
        language = "en",
    }).With(changes);

    public static Task<JsonData> Draft(this Merchant merchant, object changes = null) =>
        merchant.Api.Post(Invoices, Body(changes)).Is(201, "invoice");

    public static async Task<JsonData> SentInvoice(this Merchant merchant, object changes = null, string channel = "none") =>
        await merchant.Api.Post($"{Invoices}{(await merchant.Draft(changes))["id"]}/send/", new { channel }).Is(200, "invoice");

    public static Task<JsonData> InvoiceHas(this Merchant merchant, JsonData invoice, object expected) =>
        Eventually.Passes(() => merchant.Api.Get($"{Invoices}{invoice["id"]}/").Is(200, "invoice").Has(expected));

    public static Task RegisterWithTra(this Merchant merchant) =>
        merchant.Api.Post($"{Merchant.EntityPath}fiscal-device/", new { tin = "123-456-789", cert_key = "10TZ100001" }).Is(201);

    public static string PagePath(this JsonData invoice) => new Uri(invoice["short_url"]).AbsolutePath;

    /// <summary>The simulated messages that hold an invoice's link, oldest first, once there are this many.</summary>
    public static Task<JsonData[]> Messages(this Merchant merchant, JsonData invoice, int count) => Eventually.Passes(async () =>
    {
        var all = (await merchant.Runner.Api.Get("/sandbox/messages/").Is(200)).Items();
        var mine = all.Where(message => message["text"].Contains(invoice["short_url"])).Reverse().ToArray();
        Assert.Equal(count, mine.Length);
        return mine;
    });
}
