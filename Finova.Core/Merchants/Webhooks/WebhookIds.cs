using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// Webhook ids are integers. Each partition takes them in blocks, so there is no row that every payment must write, and
/// an id's block says where its webhook is.
/// </summary>
[Service]
public sealed class WebhookIds(IStore store, Writer writer)
{
    private const int BlockSize = 1000;
    private static readonly Partition Blocks = new(Table.Platform, "webhook-ids");

    /// <summary>A block taken by a transaction that then fails is never used, which only leaves a gap.</summary>
    public async Task<long> NextAsync(Transaction transaction)
    {
        var id = transaction.Head.NextWebhookId;
        if (id % BlockSize == 0) id = await TakeBlockAsync(transaction.Partition) * BlockSize;
        transaction.Head = transaction.Head with { NextWebhookId = id + 1 };
        return id;
    }

    public async Task<Partition?> FindAsync(long id) => (await store.ReadAsync<Block>(Blocks, RowKeyOf(id / BlockSize)))?.Owner;

    /// <summary>
    /// For a restore: a merchant drops a webhook whose id it has seen. This allows two blocks for each second since the backup,
    /// so a second restore of the same backup also passes what the first has used.
    /// </summary>
    internal Task SkipAsync(TimeSpan sinceBackup) => writer.ChangeAsync(Blocks, async transaction => transaction.Put("counter",
        new Counter(((await transaction.ReadAsync<Counter>("counter"))?.LastBlock ?? 0) + 10_000 + (2 * (long)sinceBackup.TotalSeconds))));

    private static string RowKeyOf(long block) => $"block:{block}";

    private async Task<long> TakeBlockAsync(Partition owner) => (await writer.WriteAsync<long>(Blocks, async transaction =>
    {
        var block = ((await transaction.ReadAsync<Counter>("counter"))?.LastBlock ?? 0) + 1;
        transaction.Put("counter", new Counter(block));
        transaction.Add(RowKeyOf(block), new Block(owner));
        return block;
    })).Value;

    private sealed record Counter(long LastBlock);

    private sealed record Block(Partition Owner);
}
