namespace Finova.Bench.Measures;

internal static class OneEntity
{
    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        yield return await Figure.RatioAsync("Payments a second to one entity, over the same to 100", 0.8,
            () => Throughput.RateAsync(Design.Finova, entities: 1), () => Throughput.RateAsync(Design.Finova, entities: 100));
    }
}
