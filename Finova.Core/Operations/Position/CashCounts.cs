using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Core.Operations;

public sealed record AccountBalance(string Name, Money Balance);

/// <summary>What finance saw in the bank and float accounts at the end of a day, against what the books said.</summary>
public sealed record CashCount(DateOnly Day, IReadOnlyList<AccountBalance> Accounts, Money Expected, string By)
{
    public Resolution? Explanation { get; init; }

    /// <summary>Negative if cash is short.</summary>
    public Money Difference => Money.Sum(Accounts.Select(account => account.Balance), Expected.Currency) - Expected;

    public string RowKey => RowKeyOf(Expected.Currency, Day);

    public static string PrefixOf(Currency currency) => $"count:{currency}:";

    public static string RowKeyOf(Currency currency, DateOnly day) => PrefixOf(currency) + Closing.RowKeyOf(day)[Closing.Prefix.Length..];
}

public sealed class NewCashCount : Request
{
    public required DateOnly Day { get; init; }
    public required Currency Currency { get; init; }
    [MaxLength(20)] public required NewAccountBalance[] Accounts { get; init; }
}

public sealed class NewAccountBalance : Request
{
    [MaxLength(60)] public required string Name { get; init; }
    public required Amount Balance { get; init; }
}

public sealed class CashExplanation : Request
{
    public required DateOnly Day { get; init; }
    public required Currency Currency { get; init; }
    [MaxLength(500)] public required string Note { get; init; }
}

/// <summary>Holds the books against the world. A difference keeps an alert on until it is explained, or counted away.</summary>
[Service]
public sealed class CashCounts(IStore store, Writer writer, Positions positions, Clock clock)
{
    private const string UnexplainedKey = "unexplained";
    private const int MaxUnexplained = 100;

    /// <summary>Replaces any earlier count of that day and currency.</summary>
    public async Task<Result<CashCount>> EnterAsync(Mode mode, NewCashCount count, Operation operation)
    {
        if (count.Day > EastAfrica.DayOf(clock.Now)) return Refusal.BadField("day", "must not be in the future");
        List<AccountBalance> accounts = [];
        foreach (var (index, account) in count.Accounts.Index())
        {
            if (!account.Balance.In(count.Currency).IsOk(out var balance, out var bad))
                return Refusal.BadField($"accounts[{index}].balance", bad.Message);
            accounts.Add(new(account.Name, balance));
        }
        var entered = new CashCount(count.Day, accounts, (await positions.AtEndOfAsync(mode, count.Day)).Cash(count.Currency),
            operation.By.Actor);
        return await writer.WriteOnceAsync(BookId.Operator(mode).Partition, operation, transaction => SaveAsync(transaction, entered));
    }

    public Task<Result<CashCount>> ExplainAsync(Mode mode, CashExplanation explanation, Operation operation) =>
        writer.WriteOnceAsync(BookId.Operator(mode).Partition, operation, async transaction =>
            await transaction.ReadAsync<CashCount>(CashCount.RowKeyOf(explanation.Currency, explanation.Day)) is { Explanation: null } count
                ? await SaveAsync(transaction, count with { Explanation = new(operation.By.Actor, transaction.Now, explanation.Note) })
                : Refusal.InvalidState("That day has no difference left to explain."));

    /// <summary>The latest count up to a day.</summary>
    public async Task<CashCount?> LatestAsync(Mode mode, Currency currency, DateOnly day) =>
        (await store.ReadRangeAsync(BookId.Operator(mode).Partition,
            new(CashCount.RowKeyOf(currency, day), CashCount.PrefixOf(currency) + KeyRange.End), 1))
        .FirstOrDefault()?.As<CashCount>();

    public Task<CashCount[]> UnexplainedAsync(Mode mode) => UnexplainedAsync(new StoredRows(store, BookId.Operator(mode).Partition));

    internal static async Task<CashCount[]> UnexplainedAsync(IRows book) => await book.ReadAsync<CashCount[]>(UnexplainedKey) ?? [];

    private static async Task<Result<CashCount>> SaveAsync(Transaction transaction, CashCount count)
    {
        var open = (await UnexplainedAsync(transaction)).Where(other => other.RowKey != count.RowKey).ToList();
        if (count is { Difference.IsZero: false, Explanation: null }) open.Add(count);
        if (open.Count > MaxUnexplained) return Refusal.InvalidState("Explain the earlier differences first.");
        transaction.Put(UnexplainedKey, open);
        transaction.Put(count.RowKey, count);
        return count;
    }
}
