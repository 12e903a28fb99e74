using Finova.Tests.Support;

namespace Finova.Tests.Products;

internal static class TransferSteps
{
    public const string Pays = "+255754000111", Refuses = "+255712000901", Stalls = "+255712000902", Reverses = "+255712000904";

    public static JsonData To(string amount, string msisdn = Pays, string currency = "TZS") => JsonData.Of(
        new { name = "Arusha Stationers", amount, currency, settlement_method = "mobile_money", msisdn, mobile_provider = "MPESA" });

    /// <summary>From the balance of ST-MARYS, by a new sender.</summary>
    public static async Task<JsonData> TransferBody(this Merchant school, params IEnumerable<JsonData> recipients)
    {
        var sender = await school.Api.Post("/v1/customers/", new { name = "The bursar", phone = "+255787000001" }).Is(201, "customer");
        return JsonData.Of(new
        {
            app_id = "SCHOOLFEES",
            entity_id = "ST-MARYS",
            sender_id = sender["id"],
            funding = "balance",
            recipients = recipients.Select(one => one.Node),
        });
    }

    public static async Task<JsonData> Transfer(this Merchant school, object changes, params IEnumerable<JsonData> recipients) =>
        await school.Api.Post("/v1/transfers/", (await school.TransferBody(recipients)).With(changes)).Is(201, "transfer");

    public static string Path(this JsonData transfer, int? recipient = null) =>
        $"/v1/transfers/{transfer["id"]}/" + (recipient is null ? "" : $"recipients/{transfer[$"recipients.{recipient}.id"]}/");

    /// <summary>Waits for the transfer's status, and for those of its recipients if they are given.</summary>
    public static Task<JsonData> TransferBecomes(this Merchant school, JsonData transfer, string status, string recipients = null) =>
        Eventually.Passes(async () =>
        {
            var now = await school.Api.Get(transfer.Path()).Is(200, "transfer").Has(new { status });
            if (recipients is not null) Assert.Equal(recipients.Split(), now.Items("recipients").Select(one => one["status"]));
            return now;
        }, seconds: 60);
}
