using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>
/// What a book received on each of its last days, in minor units, newest first. The head keeps it, so a chart reads no entry.
/// </summary>
public sealed record Takings(DateOnly LastDay, IReadOnlyList<long> Minor)
{
    public const int Days = 30;
    public static readonly Takings None = new(DateOnly.MinValue, []);

    public long On(DateOnly day) => LastDay.DayNumber - day.DayNumber is >= 0 and var back && back < Minor.Count ? Minor[back] : 0;

    public Takings Without(DateOnly day, Money undone) => this with
    {
        Minor = [.. Minor.Select((minor, back) => LastDay.AddDays(-back) == day ? Math.Max(0, minor - undone.Minor) : minor)],
    };

    public Takings With(Entry entry)
    {
        if (entry.Kind is not (EntryKind.Payment or EntryKind.ManualPayment)) return this;
        var (day, received) = (EastAfrica.DayOf(entry.At),
            -entry.Postings.Where(posting => posting.Account == LedgerAccount.Received).Sum(posting => posting.Amount.Minor));
        return new(day, [.. Enumerable.Range(0, Days).Select(back => On(day.AddDays(-back)) + (back == 0 ? received : 0))]);
    }
}
