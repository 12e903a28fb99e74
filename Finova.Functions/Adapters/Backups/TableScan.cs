using Azure;
using Azure.Data.Tables;
using Finova.Core.Foundation;
using Finova.Core.Operations;

namespace Finova.Functions.Adapters;

public sealed class TableScan(StorageClients clients) : ITableScan
{
    public async Task<TablePage> ReadPageAsync(Table table, string? after, int limit, string? continuation)
    {
        var filter = after is null ? null : TableClient.CreateQueryFilter($"PartitionKey gt {after}");
        try
        {
            var page = await clients.Tables.GetTableClient(TableStore.NameOf(table))
                .QueryAsync<TableEntity>(filter, limit).AsPages(continuation).FirstAsync();
            return new([.. page.Values.Select(entity => (new Partition(table, entity.PartitionKey), RowEntity.ToRow(entity)))],
                page.ContinuationToken);
        }
        catch (RequestFailedException error) when (error.ErrorCode is "TableNotFound")
        {
            return new([], null);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw new UnavailableException($"The {table} table is unavailable.", error);
        }
    }
}
