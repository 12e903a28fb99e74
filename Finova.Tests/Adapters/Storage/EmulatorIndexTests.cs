using Finova.Core.Foundation;
using Finova.Functions.Adapters;
using Finova.Local.Emulator;

namespace Finova.Tests.Adapters;

[Collection(nameof(Emulator))]
public sealed class EmulatorIndexTests(Emulator indexed)
{
    // Loki's indexes compare text that looks like a number as a number, so some keys here do.
    private static readonly string[] Keys = ["1", "01", "1.0", "10", "2", "a", "A", "a'b", "a b", "head", "head:turn:1", "job:1", "job:2",
        "é"];

    [Fact]
    public async Task The_indexes_change_no_result()
    {
        await using var azurite = await Azurite.StartAsync(null, isIndexed: false);
        var plain = new TableStore(StorageClients.FromConnectionString(azurite.ConnectionString).Tables);

        var (expected, actual) = (await PlayAsync(plain), await PlayAsync(indexed.Store));

        Assert.Equal(expected, actual);
        Assert.All((string[])["conflict", "stored", "absent", "row ", "page "], kind =>
            Assert.True(expected.Count(result => result.StartsWith(kind, StringComparison.Ordinal)) > 10, $"Few results are: {kind}"));
    }

    /// <summary>The same seeded writes, point reads and paged queries for either store.</summary>
    private static async Task<List<string>> PlayAsync(TableStore store)
    {
        var random = new Random(7);
        List<string> results = [];
        for (var step = 0; step < 500; step++)
        {
            var partition = new Partition(Table.Platform, Keys[random.Next(4)]);
            if (step % 3 == 0)
            {
                results.Add(await store.ReadAsync(partition, AnyKey()) is { } row ? $"row {row.Key} {row.Json}" : "absent");
            }
            else if (step % 3 == 1)
            {
                var writes = new[] { AnyKey(), AnyKey() }.Take(random.Next(1, 3)).Distinct()
                    .Select(key => new Write(random.GetItems([WriteKind.Insert, WriteKind.Upsert, WriteKind.Delete], 1)[0], key,
                        $"{step}"));
                results.Add(await store.CommitAsync(partition, [.. writes]) is null ? "conflict" : "stored");
            }
            else
            {
                var (range, continuation) = (new KeyRange(AnyKey(), AnyKey() + KeyRange.End), default(string));
                do
                {
                    (var rows, continuation) = await store.ReadPageAsync(partition, range, limit: 3, continuation);
                    if (rows.Count > 0) results.Add($"page {string.Join(", ", rows.Select(row => $"{row.Key} {row.Json}"))}");
                }
                while (continuation is not null);
            }
        }
        return results;

        string AnyKey() => Keys[random.Next(Keys.Length)];
    }
}
