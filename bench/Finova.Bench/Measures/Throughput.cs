namespace Finova.Bench.Measures;

internal static class Throughput
{
    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        yield return await Figure.RatioAsync("Payments a second, notification to webhook, over the baseline's", 15,
            () => RateAsync(Design.Finova, entities: 10), () => RateAsync(Design.Textbook, entities: 10));
    }

    public static async Task<double> RateAsync(Design design, int entities, int warmUp = 200, int payments = 500)
    {
        await using var side = await Side.StartAsync(design);
        var merchant = await Merchant.OpenAsync(side, entities, warmUp);
        var numbers = await merchant.IssueAsync(payments);
        await side.SettleAsync();
        return await merchant.PayAsync(numbers);
    }
}
