using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

public static class DueDays
{
    /// <summary>A bill may be for arrears, so this is only a reason to ask whether the year was mistyped.</summary>
    public static bool IsLongPast(DateOnly? dueOn, DateTimeOffset now) => dueOn < EastAfrica.DayOf(now).AddMonths(-6);
}
