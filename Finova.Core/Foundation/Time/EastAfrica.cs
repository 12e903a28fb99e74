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

    public static DateTimeOffset StartOf(DateOnly day) => new DateTimeOffset(day, TimeOnly.MinValue, Offset).ToUniversalTime();
}
