using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public sealed record Hold(DateOnly ReleaseOn, Money Amount);

/// <summary>The holds that make up a book's <c>reserved</c> balance, oldest first. Those of one day are one, so there are few.</summary>
public sealed record Reserve(IReadOnlyList<Hold> Holds)
{
    public const string RowKey = "reserve";
    public static readonly Reserve Empty = new([]);

    public Money Total(Currency currency) => Holds.Aggregate(Money.Zero(currency), (sum, hold) => sum + hold.Amount);

    public Reserve With(Hold hold) => hold.Amount.IsZero ? this
        : Holds is [.., var last] && last.ReleaseOn == hold.ReleaseOn
            ? new([.. Holds.SkipLast(1), last with { Amount = last.Amount + hold.Amount }])
        : new([.. Holds, hold]);

    public Reserve WithoutDueBy(DateOnly day) => new([.. Holds.Where(hold => hold.ReleaseOn > day)]);

    /// <summary>Takes as much of the amount as there is, from the oldest hold first.</summary>
    public Reserve Draw(Money amount)
    {
        List<Hold> left = [];
        foreach (var hold in Holds)
        {
            var drawn = Money.Min(amount, hold.Amount);
            amount -= drawn;
            if (drawn < hold.Amount) left.Add(hold with { Amount = hold.Amount - drawn });
        }
        return new(left);
    }
}
