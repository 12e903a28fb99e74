using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Storage for jobs that go through everything. They hold one page at a time, and outlast a short outage.</summary>
[Service]
public sealed class WholeTables(IStore store, ITableScan scan, Clock clock)
{
    public static readonly KeyRange AllKeys = KeyRange.Prefix("");
    private const int MaxTries = 4;

    public async IAsyncEnumerable<(Partition Partition, Row Row)> ScanAsync(
        Table table, string? after = null, int pageRows = StoreLimits.MaxPageRows)
    {
        string? continuation = null;
        do
        {
            var page = await PatientlyAsync(() => scan.ReadPageAsync(table, after, pageRows, continuation));
            foreach (var row in page.Rows) yield return row;
            continuation = page.Continuation;
        }
        while (continuation is not null);
    }

    public async IAsyncEnumerable<Row> ScanAsync(Partition partition, KeyRange range)
    {
        string? continuation = null;
        do
        {
            var page = await PatientlyAsync(() => store.ReadPageAsync(partition, range, StoreLimits.MaxPageRows, continuation));
            foreach (var row in page.Rows) yield return row;
            continuation = page.Continuation;
        }
        while (continuation is not null);
    }

    /// <summary>Steps from each partition to the first row of the next, so a large one costs no more than a small one.</summary>
    public async IAsyncEnumerable<Partition> PartitionsAsync(Table table, string? after = null)
    {
        while (await ScanAsync(table, after, pageRows: 1).FirstOrDefaultAsync() is (var partition, not null))
        {
            yield return partition;
            after = partition.Key;
        }
    }

    public Task<Row?> ReadAsync(Partition partition, string key) => PatientlyAsync(() => store.ReadAsync(partition, key));

    /// <summary>For upserts and single deletes, which are safe to repeat.</summary>
    public Task WriteAsync(Partition partition, IReadOnlyList<Write> writes) => PatientlyAsync(() => store.CommitAsync(partition, writes));

    internal async Task<T> PatientlyAsync<T>(Func<Task<T>> call)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await call();
            }
            catch (UnavailableException) when (tries < MaxTries)
            {
                await clock.DelayAsync(TimeSpan.FromSeconds(tries));
            }
        }
    }
}
