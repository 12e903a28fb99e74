using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

/// <summary>When a book that holds money is next looked at. A book with none has no plan, and costs nothing.</summary>
/// <param name="Since">The book is due at the first of its schedule's midnights after this.</param>
public sealed record SettlementPlan(DateTimeOffset LookAt, DateTimeOffset Since);

public static class SettlementPlanning
{
    /// <summary>Null for an entity that settles only on request.</summary>
    public static DateTimeOffset? NextAfter(this PayoutSchedule schedule, DateTimeOffset instant)
    {
        var day = EastAfrica.DayOf(instant);
        return schedule switch
        {
            PayoutSchedule.Daily => EastAfrica.StartOf(day.AddDays(1)),
            PayoutSchedule.Weekly => EastAfrica.StartOf(day.AddDays(7 - (((int)day.DayOfWeek + 6) % 7))),
            PayoutSchedule.Monthly => EastAfrica.StartOf(new DateOnly(day.Year, day.Month, 1).AddMonths(1)),
            _ => null,
        };
    }

    /// <summary>A book does not know its entity's schedule. No schedule is due before midnight, and that first look finds it out.</summary>
    internal static void EnsureSettlementPlanned(this Transaction transaction)
    {
        if (transaction.Book().Plan is null) transaction.Plan(new(PayoutSchedule.Daily.NextAfter(transaction.Now)!.Value, transaction.Now));
    }

    /// <summary>The job of any earlier plan is left to find that it is out of date.</summary>
    internal static void Plan(this Transaction transaction, SettlementPlan? plan)
    {
        transaction.Head = transaction.Head with { Book = transaction.Book() with { Plan = plan } };
        if (plan is not null) transaction.Schedule(new SettleBook(plan.LookAt), plan.LookAt);
    }
}
