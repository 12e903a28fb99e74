using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum BudgetKind { Sms, Entities, Apps, TestNumbers }

/// <summary>How much of what costs Finova money or room an account may use in one day, in East Africa.</summary>
public sealed record DailyBudgets(int Sms, int Entities, int Apps, int TestNumbers)
{
    /// <summary>Enough for a group of 100 schools to be set up, and its 50,000 families to be billed and reminded, in a day.</summary>
    public static readonly DailyBudgets Default = new(Sms: 100_000, Entities: 500, Apps: 100, TestNumbers: 200_000);

    public int Of(BudgetKind kind) => kind switch
    {
        BudgetKind.Sms => Sms,
        BudgetKind.Entities => Entities,
        BudgetKind.Apps => Apps,
        _ => TestNumbers,
    };
}

/// <summary>
/// Counts against an account's budgets. An instance takes a thousandth of a large budget at a time, so that a bulk job does not
/// cost a commit for each item. What it has left when it stops is lost for that day.
/// </summary>
[Service]
public sealed class Budgets(AccountActions accounts, Writer writer, Clock clock)
{
    private readonly Cache<(AccountId, BudgetKind), (DateOnly Day, int Left)> _inHand = new(10_000);
    private readonly Throttles<(AccountId, BudgetKind)> _oneAtATime = new(1);

    public async Task<Refusal?> SpendAsync(AccountId account, BudgetKind kind)
    {
        if ((await accounts.FindAsync(account))?.Budgets?.Of(kind) is not { } budget) return null;
        return await _oneAtATime.RunAsync((account, kind), async () =>
        {
            var today = EastAfrica.DayOf(clock.Now);
            var left = _inHand.TryGet((account, kind), out var held) && held.Day == today ? Math.Min(held.Left, budget / 1000) : 0;
            if (left == 0) left = await TakeAsync(account, kind, budget, today);
            if (left == 0) return UsedUp(kind, budget);
            _inHand.Set((account, kind), (today, left - 1));
            return null;
        });
    }

    private static Refusal UsedUp(BudgetKind kind, int budget) => new(RefusalKind.Forbidden, "budget_exceeded",
        $"This account has used its daily budget of {budget} for {kind.Name()}. It starts again at midnight, "
        + "and Finova's staff can raise it.");

    private async Task<int> TakeAsync(AccountId account, BudgetKind kind, int budget, DateOnly today) =>
        (await writer.WriteAsync<int>(account.Partition, async transaction =>
        {
            var key = $"spent:{kind.Name()}";
            var spent = await transaction.ReadAsync<Spent>(key) is { } known && known.Day >= today ? known : new Spent(today, 0);
            var taken = Math.Clamp(budget - spent.Count, 0, Math.Max(1, budget / 1000));
            if (taken > 0) transaction.Put(key, spent with { Count = spent.Count + taken });
            return taken;
        })).Value;

    private sealed record Spent(DateOnly Day, int Count);
}
