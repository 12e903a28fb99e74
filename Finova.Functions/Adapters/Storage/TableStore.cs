using System.Diagnostics;
using Azure;
using Azure.Data.Tables;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <summary>Azure Table Storage, one request a call. A table is made by its first write, and reads as empty until then.</summary>
public sealed class TableStore(TableServiceClient service) : IStore
{
    private const string TableNotFound = "TableNotFound";

    private readonly Dictionary<Table, TableClient> _tables =
        Enum.GetValues<Table>().ToDictionary(table => table, table => service.GetTableClient(NameOf(table)));

    public static string NameOf(Table table) => $"Finova{table}";

    public async Task<Row?> ReadAsync(Partition partition, string key)
    {
        StoreLimits.CheckRead(partition, key);
        try
        {
            var found = await _tables[partition.Table].GetEntityIfExistsAsync<TableEntity>(partition.Key, key);
            return found.HasValue ? RowEntity.ToRow(found.Value!) : null;
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(partition, error);
        }
    }

    public async Task<RowPage> ReadPageAsync(Partition partition, KeyRange range, int limit, string? continuation)
    {
        var rows = StoreLimits.CheckPage(partition, range, limit);
        var filter = TableClient.CreateQueryFilter(
            $"PartitionKey eq {partition.Key} and RowKey ge {range.From} and RowKey lt {range.Before}");
        try
        {
            var page = await _tables[partition.Table].QueryAsync<TableEntity>(filter, rows).AsPages(continuation).FirstAsync();
            return new([.. page.Values.Select(RowEntity.ToRow)], page.ContinuationToken);
        }
        catch (RequestFailedException error) when (error.ErrorCode is TableNotFound)
        {
            return new([], null);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(partition, error);
        }
    }

    public async Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        // Any other caller can send its request again. The aggregator never does.
        var isNewNotification = partition.Table == Table.Inbox && writes is [{ Kind: WriteKind.Insert }];
        using var patience = isNewNotification ? BriefRetryPolicy.Patiently() : null;
        return await CommitAsync(partition, writes, BriefRetryPolicy.MaxRetries);
    }

    public async Task<IReadOnlyList<string>?> CommitOnceAsync(Partition partition, IReadOnlyList<Write> writes)
    {
        using var once = BriefRetryPolicy.WithoutRetries();
        return await CommitAsync(partition, writes, maxRetries: 0);
    }

    private async Task<IReadOnlyList<string>?> CommitAsync(Partition partition, IReadOnlyList<Write> writes, int maxRetries)
    {
        StoreLimits.CheckCommit(partition, writes);
        if (writes.Count == 0)
            return [];
        try
        {
            return await WriteOrCreateAsync(partition, writes, maxRetries);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            throw Unavailable(partition, error);
        }
        catch (RequestFailedException error) when (error is { Status: 404 or 409 or 412, ErrorCode: not TableNotFound })
        {
            return null;
        }
    }

    private async Task<IReadOnlyList<string>?> WriteOrCreateAsync(Partition partition, IReadOnlyList<Write> writes, int maxRetries)
    {
        try
        {
            return await WriteAsync();
        }
        catch (RequestFailedException error) when (error.ErrorCode is TableNotFound)
        {
            await _tables[partition.Table].CreateIfNotExistsAsync();
            return await WriteAsync();
        }

        Task<IReadOnlyList<string>?> WriteAsync() =>
            writes.Count == 1 ? WriteOneAsync(partition, writes[0]) : WriteBatchAsync(partition, writes, maxRetries);
    }

    private async Task<IReadOnlyList<string>?> WriteOneAsync(Partition partition, Write write)
    {
        var table = _tables[partition.Table];
        var entity = RowEntity.From(partition, write);
        using var reply = await (write.Kind switch
        {
            WriteKind.Insert => table.AddEntityAsync(entity),
            WriteKind.Replace => table.UpdateEntityAsync(entity, Condition(write), TableUpdateMode.Replace),
            WriteKind.Upsert => table.UpsertEntityAsync(entity, TableUpdateMode.Replace),
            WriteKind.Delete => table.DeleteEntityAsync(partition.Key, write.Key, Condition(write)),
            _ => throw new UnreachableException(),
        });
        // The SDK takes a delete of a missing row for a success.
        return reply.Status == 404 ? null : [NewETag(write, reply)];
    }

    private async Task<IReadOnlyList<string>?> WriteBatchAsync(Partition partition, IReadOnlyList<Write> writes, int maxRetries)
    {
        var actions = writes.Select(write => Action(partition, write)).ToList();
        var started = Stopwatch.GetTimestamp();
        for (var retries = 0; ; retries++)
        {
            try
            {
                var replies = await _tables[partition.Table].SubmitTransactionAsync(actions);
                return [.. writes.Select((write, index) => NewETag(write, replies.Value[index]))];
            }
            catch (TableTransactionFailedException error) when (Outage.Caused(error)
                && retries < maxRetries && Stopwatch.GetElapsedTime(started) < BriefRetryPolicy.Window)
            {
                // The failure came inside a 202, where the SDK's retry policy does not look.
                await Task.Delay(BriefRetryPolicy.FirstDelay * (1 << retries));
            }
        }
    }

    private static TableTransactionAction Action(Partition partition, Write write)
    {
        var entity = RowEntity.From(partition, write);
        return write.Kind switch
        {
            WriteKind.Insert => new(TableTransactionActionType.Add, entity),
            WriteKind.Replace => new(TableTransactionActionType.UpdateReplace, entity, Condition(write)),
            WriteKind.Upsert => new(TableTransactionActionType.UpsertReplace, entity),
            WriteKind.Delete => new(TableTransactionActionType.Delete, entity, Condition(write)),
            _ => throw new UnreachableException(),
        };
    }

    private static ETag Condition(Write write) => write.ETag is null ? ETag.All : new(write.ETag);

    private static string NewETag(Write write, Response reply) =>
        write.Kind is WriteKind.Delete ? "" : reply.Headers.ETag!.Value.ToString();

    private static UnavailableException Unavailable(Partition partition, Exception error) =>
        new($"The {partition.Table} table is unavailable.", error);
}
