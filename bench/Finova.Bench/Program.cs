using System.Runtime.InteropServices;
using Finova.Bench;
using Finova.Bench.Measures;

if (args is [Server.Command, var design, var storage, var data, var callback])
{
    await Server.RunAsync(Enum.Parse<Design>(design), storage, data, new Uri(callback));
    return 0;
}

var measures = new OrderedDictionary<string, Func<IAsyncEnumerable<Figure>>>
{
    ["throughput"] = Throughput.MeasureAsync,
    ["acks"] = Acknowledgements.MeasureAsync,
    ["acks-busy"] = Acknowledgements.MeasureBusyAsync,
    ["one-entity"] = OneEntity.MeasureAsync,
    ["busy-book"] = BusyBook.MeasureAsync,
    ["requests"] = Requests.MeasureAsync,
    ["history"] = History.MeasureAsync,
    ["memory"] = PeakMemory.MeasureAsync,
    ["export"] = ExportMemory.MeasureAsync,
    ["dry-run"] = DryRun.MeasureAsync,
    ["import"] = BulkIssue.MeasureAsync,
    ["who-owes"] = WhoOwes.MeasureAsync,
    ["archive"] = Archiving.MeasureAsync,
    ["restore"] = Archiving.MeasureRestoreAsync,
    ["latency"] = Latency.MeasureAsync,
};
if (args.FirstOrDefault(name => !measures.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no measure '{unknown}'. Name any of {string.Join(", ", measures.Keys)}, or none for all.");
    return 2;
}

Console.Error.WriteLine(
    $"{Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}");
List<Figure> figures = [];
foreach (var name in args.Length > 0 ? args : [.. measures.Keys])
{
    var load = File.Exists("/proc/loadavg") ? $" (load average {File.ReadAllText("/proc/loadavg").Split(' ')[0]})" : "";
    Console.Error.WriteLine($"Measuring {name}{load}");
    await foreach (var figure in measures[name]()) figures.Add(figure);
}

Console.WriteLine("| Measure | Measured | Target | Result |\n|---|---|---|---|");
figures.ForEach(Console.WriteLine);
return 0;
