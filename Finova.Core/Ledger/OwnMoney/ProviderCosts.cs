using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>Books what a provider says that it kept of a payment.</summary>
[StoredAs("book_provider_cost")]
public sealed record BookProviderCost(Mode Mode, string Transid, Money Amount, string Provider) : Job;

/// <summary>What providers charge. It comes out of the operator's fees, in the operator's own book.</summary>
[Service]
public sealed class ProviderCosts(Writer writer) : IJobHandler<BookProviderCost>
{
    public Task<Result<Entry>> RecordAsync(Mode mode, Money amount, string description, Operation operation) =>
        writer.WriteOnceAsync(BookId.Operator(mode).Partition, operation, transaction =>
            Task.FromResult<Result<Entry>>(Post(transaction, EntryKind.ProviderCost, operation.By.Actor, description, amount)));

    /// <summary>For one that was recorded wrongly.</summary>
    public Task<Result<Entry>> ReverseAsync(Mode mode, long sequence, Operation operation) =>
        writer.WriteOnceAsync<Entry>(BookId.Operator(mode).Partition, operation, async transaction =>
        {
            if (!(await ReadReversibleAsync(transaction, sequence)).IsOk(out var cost, out var refusal)) return refusal;
            transaction.Add(ReversedKey(sequence), default(Done));
            return Post(transaction, EntryKind.ProviderCostReversed, operation.By.Actor, $"Entry {sequence}: {cost.Description}",
                -AmountOf(cost));
        });

    public async Task RunAsync(BookProviderCost job, JobRun run)
    {
        var key = $"cost:{Base32.Hash(job.Transid)}";
        await writer.ChangeAsync(BookId.Operator(job.Mode).Partition, async transaction =>
        {
            if (await transaction.ExistsAsync(key)) return;
            transaction.Add(key, default(Done));
            Post(transaction, EntryKind.ProviderCost, job.Transid, $"Kept by {job.Provider}", job.Amount);
        }, key);
        await run.FinishAsync();
    }

    public static Money AmountOf(Entry cost) => cost.Postings.Single(posting => posting.Account == LedgerAccount.ProviderCosts).Amount;

    public static async Task<Result<Entry>> ReadReversibleAsync(IRows book, long sequence) =>
        await book.ReadAsync<Entry>(Entry.RowKeyOf(sequence)) is not { Kind: EntryKind.ProviderCost } cost ? Refusal.NotFound("cost")
        : await book.ReadAsync<object>(ReversedKey(sequence)) is not null ? Refusal.InvalidState("This cost is already reversed.")
        : cost;

    private static string ReversedKey(long sequence) => $"cost:reversed-{sequence}";

    private static Entry Post(Transaction transaction, EntryKind kind, string reference, string description, Money amount) =>
        transaction.Post(kind, reference, description, new(LedgerAccount.Fees, -amount), new(LedgerAccount.ProviderCosts, amount));
}
