using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>The server's peak working set, which leaves out Azurite and the callers.</summary>
internal static class PeakMemory
{
    private const int Payments = 200;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        var (few, many) = (await PeakAsync(Payments), await PeakAsync(Payments * 10));
        yield return Figure.AtMost(
            $"Peak memory with {Payments * 10} payments, over that with {Payments}", many / few, 1.3, $" ({many:0} MB against {few:0})");
    }

    private static async Task<double> PeakAsync(int payments)
    {
        await using var side = await Side.StartAsync(Design.Finova);
        await Merchant.OpenAsync(side, entities: 10, warmUp: payments);
        return (await side.SettleAsync()).PeakBytes / 1e6;
    }
}
