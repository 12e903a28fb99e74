using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Reads across partitions. Only whole-ledger work may, which is why it is not part of <see cref="IStore"/>.</summary>
public interface ITableScan
{
    /// <summary>One page, by partition and then key. It may be short or empty and still have a continuation.</summary>
    /// <param name="after">Leaves out this partition and those before it.</param>
    Task<TablePage> ReadPageAsync(Table table, string? after, int limit, string? continuation);
}

public sealed record TablePage(IReadOnlyList<(Partition Partition, Row Row)> Rows, string? Continuation);
