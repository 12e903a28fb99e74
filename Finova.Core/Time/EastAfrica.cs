namespace Finova.Core.Time;

/// <summary>East Africa Time, the calendar of every schedule and day filter. It has no daylight saving.</summary>
public static class EastAfrica
{
    public static readonly TimeSpan Offset = TimeSpan.FromHours(3);

    public static DateOnly DayOf(DateTimeOffset instant) => DateOnly.FromDateTime(instant.ToOffset(Offset).DateTime);

    public static DateTimeOffset StartOf(DateOnly day) => new DateTimeOffset(day, TimeOnly.MinValue, Offset).ToUniversalTime();
}
