using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>
/// Two failed batches, two failed refunds and an overpayment for routes to act on, and money to settle in both modes.
/// Their entity has an app of its own, since approving it makes that app live.
/// </summary>
public sealed record FailedPayouts(string[] Batches, string[] Refunds, string OverpaymentId)
{
    public const string Entity = "ST-ANNES";
    private const string RefusedBySimulator = "255712000901";

    public static async Task<FailedPayouts> CreateAsync(Merchant merchant)
    {
        await merchant.Api.Post("/v1/apps/", merchant.AppBody(new { app_id = "CANTEEN" })).Is(201);
        await merchant.Api.Post("/v1/apps/CANTEEN/entities/", Merchant.EntityBody(new { entity_id = Entity, msisdn = RefusedBySimulator }))
            .Is(201);
        await merchant.SetKyc("approved", Entity);
        var alias = await merchant.Issue(new { app_id = "CANTEEN", entity_id = Entity, merchant_amount = "3500000" });
        var notification = Merchant.Notification(alias, new { amount = "4000000", msisdn = RefusedBySimulator });
        await merchant.Notify(notification);
        var payment = await merchant.Payment(notification["transid"]);

        // The wallet cap makes two batches of it.
        await merchant.Api.Post("/v1/settlements/", new { entity_id = Entity }).Is(201);
        var refunds = await Task.WhenAll(Enumerable.Range(0, 2).Select(_ => merchant.Refund(payment, new { amount = "1000" }, "failed")));
        var batches = await merchant.Api.List($"/v1/settlements/?entity_id={Entity}&status=failed", 2);

        foreach (var (api, token) in new[] { (merchant.Test, "tips_test_token"), (merchant.Live, "tips_live_token") })
        {
            var bill = await api.Post("/v1/till-aliases/", Merchant.BillBody(new { app_id = "CANTEEN", entity_id = Entity })).Is(201);
            await api.As(merchant.Runner.Sandbox[token]).Post("/webhooks/tips/", Merchant.Notification(bill["till_alias.alias"])).Is(200);
            await api.List($"/v1/payments/?entity_id={Entity}&alias={bill["till_alias.alias"]}", 1);
        }
        return new([.. batches.Select(batch => batch["id"])], [.. refunds.Select(refund => refund["id"])], payment["id"]);
    }
}
