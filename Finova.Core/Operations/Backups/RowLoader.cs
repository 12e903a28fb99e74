using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>Writes one table's saved rows in full commits, several at a time, and in order wherever a row may come twice.</summary>
internal sealed class RowLoader(WholeTables tables, Table table)
{
    private const int AtOnce = 8;
    private readonly Queue<Task> _sent = [];
    private readonly Dictionary<string, Write> _writes = [];
    private SavedRow? _previous;
    private int _chars;

    public async Task AddAsync(SavedRow row)
    {
        if (row.Partition != _previous?.Partition || row.IsRedo != _previous.IsRedo || row.Json is null
            || _writes.Count == StoreLimits.MaxWrites || _chars + row.Json.Length > StoreLimits.MaxTransactionChars)
        {
            await SendAsync(waitForAll: row.IsRedo);
        }
        _previous = row;
        // A delete goes alone: the scan may never have seen its row, and that would fail a whole commit.
        if (row.Json is null) _sent.Enqueue(tables.WriteAsync(new Partition(table, row.Partition), [new Write(WriteKind.Delete, row.Key)]));
        else (_writes[row.Key], _chars) = (new Write(WriteKind.Upsert, row.Key, row.Json, Format: row.Format), _chars + row.Json.Length);
    }

    public Task FinishAsync() => SendAsync(waitForAll: true);

    private async Task SendAsync(bool waitForAll)
    {
        if (_writes.Count > 0) _sent.Enqueue(tables.WriteAsync(new Partition(table, _previous!.Partition), [.. _writes.Values]));
        _writes.Clear();
        _chars = 0;
        while (_sent.Count > (waitForAll ? 0 : AtOnce)) await _sent.Dequeue();
    }
}
