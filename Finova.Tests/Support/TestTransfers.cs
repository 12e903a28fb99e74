using Finova.Tests.Ledger;

namespace Finova.Tests.Support;

/// <summary>The ids that the routes of transfers can name. They are always of test mode, since only staff can enable live ones.</summary>
/// <param name="Failed">Its three recipients have failed: one each to correct, to retry and to cancel.</param>
/// <param name="Unfunded">A collection that nobody has paid.</param>
public sealed record TestTransfers(string Sender, string Failed, string[] Recipients, string Unfunded)
{
    private static readonly object Refused = new
    {
        name = "Juma",
        amount = "1000",
        currency = "TZS",
        settlement_method = "mobile_money",
        msisdn = "+255712000901",
        mobile_provider = "MPESA",
    };

    public string[] Ids => [Sender, Failed, Unfunded, .. Recipients];

    public static object Body(string sender, string funding = "collection", int count = 1) => new
    {
        app_id = "CANTEEN",
        entity_id = FailedPayouts.Entity,
        sender_id = sender,
        funding,
        recipients = Enumerable.Repeat(Refused, count),
    };

    /// <summary>Spends from the balance that <see cref="FailedPayouts"/> leaves.</summary>
    public static async Task<TestTransfers> CreateAsync(Merchant merchant)
    {
        var api = merchant.Test;
        var sender = (await api.Post("/v1/customers/", new { name = "Baraka", phone = "0712000004" }).Is(201))["customer.id"];
        var id = (await api.Post("/v1/transfers/", Body(sender, "balance", 3)).Is(201))["transfer.id"];
        var unfunded = (await api.Post("/v1/transfers/", Body(sender)).Is(201))["transfer.id"];
        var failed = await Eventually.Passes(() => api.Get($"/v1/transfers/{id}/").Is(200, "transfer").Has(new { failed_count = 3 }));
        return new(sender, id, [.. failed.Items("recipients").Select(recipient => recipient["id"])], unfunded);
    }

    public string RecipientPath(int position) => $"/v1/transfers/{Failed}/recipients/{Recipients[position]}/";
}
