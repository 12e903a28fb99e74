namespace Finova.Core.Foundation;

/// <summary>East Africa Time, the calendar of every schedule and day filter. It has no daylight saving.</summary>
public static class EastAfrica
{
    public static readonly TimeSpan Offset = TimeSpan.FromHours(3);

    public static DateOnly DayOf(DateTimeOffset instant) => DateOnly.FromDateTime(instant.ToOffset(Offset).DateTime);

    /// <summary>Public holidays are not known, and so count.</summary>
    public static int WeekdaysBetween(DateTimeOffset from, DateTimeOffset to) =>
        Enumerable.Range(1, Math.Max(0, DayOf(to).DayNumber - DayOf(from).DayNumber))
            .Count(days => DayOf(from).AddDays(days).DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));

    /// <summary>Zero from 07:00 until 20:00, and otherwise the wait until 07:00.</summary>
    public static TimeSpan UntilWakingHours(DateTimeOffset now) => now.ToOffset(Offset).Hour switch
    {
        < 7 => StartOf(DayOf(now)).AddHours(7) - now,
        >= 20 => StartOf(DayOf(now).AddDays(1)).AddHours(7) - now,
        _ => TimeSpan.Zero,
    };

    public static DateTimeOffset StartOf(DateOnly day) => new DateTimeOffset(day, TimeOnly.MinValue, Offset).ToUniversalTime();
}
