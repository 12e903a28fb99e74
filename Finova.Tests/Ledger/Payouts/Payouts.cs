using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

/// <summary>A merchant's shortcuts for money that leaves ST-MARYS.</summary>
internal static class Payouts
{
    /// <summary>Issues a bill for this <c>merchant_amount</c> and pays it in full.</summary>
    public static async Task<JsonData> Collect(this Merchant school, string amount = "500000", string memo = "INV-2026-00481")
    {
        var alias = await school.Issue(new { merchant_amount = amount, memo });
        return await school.Pay(alias, (await school.Bill(alias))["expected_total"]);
    }

    public static Task Change(this Merchant school, object changes) => school.Api.Patch(Merchant.EntityPath, changes).Is(200);

    public static Task<Reply> TrySettle(this Merchant school) => school.Api.Post("/v1/settlements/", new { entity_id = "ST-MARYS" });

    /// <summary>Cuts a batch, and gives it once it has this status.</summary>
    public static async Task<JsonData> Settle(this Merchant school, string status = "paid") =>
        await school.Reaches(await school.TrySettle().Is(201, "settlement"), status);

    public static Task<Reply> TryRefund(this Merchant school, JsonData payment, object changes = null) =>
        school.Api.Post("/v1/refunds/", JsonData.Of(new { payment_id = payment["id"], reason = "Left the school" }).With(changes));

    public static async Task<JsonData> Refund(this Merchant school, JsonData payment, object changes = null, string status = "paid") =>
        await school.Reaches(await school.TryRefund(payment, changes).Is(201, "refund"), status);

    public static Task<Reply> ChargeBack(this Merchant school, string amount, object changes = null) =>
        school.Api.Post("/v1/reserves/chargeback/", JsonData.Of(new { entity_id = "ST-MARYS", amount, reason = "Disputed" }).With(changes));

    public static Task<Reply> Retry(this Merchant school, JsonData payout) => school.Api.Post($"{PathOf(payout)}retry-submission/");

    public static Task<Reply> Cancel(this Merchant school, JsonData payout) => school.Api.Post($"{PathOf(payout)}cancel/");

    public static Task<JsonData> Read(this Merchant school, JsonData payout) => school.Api.Get(PathOf(payout)).Is(200, KindOf(payout));

    public static Task<JsonData> Reaches(this Merchant school, JsonData payout, string status) =>
        Eventually.Passes(() => school.Read(payout).Has(new { status }), seconds: 30);

    public static Task<JsonData> Reserve(this Merchant school) =>
        school.Api.Get("/v1/reserves/balance/?entity_id=ST-MARYS").Is(200, "reserve");

    /// <summary>Oldest first.</summary>
    public static async Task<JsonData[]> Batches(this Merchant school) =>
        [.. (await school.Api.List("/v1/settlements/?entity_id=ST-MARYS")).Reverse()];

    public static async Task HasBatches(this Merchant school, params decimal[] amounts) =>
        Assert.Equal(amounts, (await school.Batches()).Select(batch => batch.Number("amount")));

    /// <summary>Each batch adds up, and every change to <c>available</c> before the last is a line of exactly one.</summary>
    public static async Task BatchesAddUp(this Merchant school)
    {
        var (carried, lines) = (0m, new List<decimal>());
        foreach (var batch in await school.Batches())
        {
            var own = await school.Api.List($"{PathOf(batch)}lines/");
            Assert.Equal(carried, batch.Number("brought_forward"));
            Assert.Equal(batch.Number("amount"), carried + own.Sum(line => line.Number("amount")) - batch.Number("carried_forward"));
            carried = batch.Number("carried_forward");
            lines.AddRange(own.Select(line => line.Number("sequence")));
        }
        var settled = (await school.Ledger()).SkipWhile(entry => entry["kind"] != "settlement")
            .Where(entry => entry["kind"] != "settlement" && entry.Number("amount") != 0);
        Assert.NotEmpty(lines);
        Assert.Equal(settled.Select(entry => entry.Number("sequence")).Order(), lines.Order());
    }

    private static string KindOf(JsonData payout) => payout.Names.Contains("payment_id") ? "refund" : "settlement";

    private static string PathOf(JsonData payout) => $"/v1/{KindOf(payout)}s/{payout["id"]}/";
}
