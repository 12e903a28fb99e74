using System.Diagnostics;
using Finova.Core.Foundation;

namespace Finova.Bench.Measures;

/// <summary>The peak working set of a server that has done nothing but export one entity's Lipa Numbers in both formats.</summary>
internal static class ExportMemory
{
    private const int Rows = 500;

    public static async IAsyncEnumerable<Figure> MeasureAsync()
    {
        await using var side = await Side.StartAsync(Design.Finova);
        var merchant = await Merchant.OpenAsync(side, entities: 2, warmUp: 0);
        await ImportAsync(merchant, Merchant.Entity(0), Rows);
        await ImportAsync(merchant, Merchant.Entity(1), Rows * 10);
        var (few, many) = (await PeakAsync(Merchant.Entity(0), Rows), await PeakAsync(Merchant.Entity(1), Rows * 10));
        yield return Figure.AtMost(
            $"Peak memory exporting {Rows * 10} rows, over that with {Rows}", many / few, 1.3, $" ({many:0} MB against {few:0})");

        async Task<double> PeakAsync(string entity, int rows)
        {
            await side.RestartAsync();
            var path = $"/v1/till-aliases/export/?entity_id={entity}&format=";
            var lines = (await merchant.DownloadAsync(path + "csv")).Count(letter => letter == '\n');
            if (lines != rows + 1) throw new InvalidOperationException($"The export of {rows} rows has {lines} lines.");
            await merchant.DownloadAsync(path + "xlsx");
            return (await side.SettleAsync()).PeakBytes / 1e6;
        }
    }

    private static async Task ImportAsync(Merchant merchant, string entity, int rows)
    {
        using var file =
            new StringContent("name,memo,amount\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"Fees,INV-{i},1000\n")));
        var import = (await merchant.CallAsync($"/v1/imports/?app_id={Merchant.App}&entity_id={entity}", file)).GetProperty("import");
        for (var waited = Stopwatch.StartNew(); import.GetProperty("status").GetString() == "processing";)
        {
            if (waited.Elapsed > Side.Patience * 3) throw new TimeoutException("The import did not end.");
            await Task.Delay(Side.Quiet);
            import = (await merchant.CallAsync($"/v1/imports/{import.GetProperty("id")}/")).GetProperty("import");
        }
    }
}
