namespace Finova.Core.Foundation;

/// <summary>Counts tries of one kind in a window that the first of them opens.</summary>
public sealed record Tally(int Count, DateTimeOffset Until)
{
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(15);

    /// <summary>Gives the tally with one more try, or refuses if there have been enough.</summary>
    public static Result<Tally> Add(Tally? tally, int limit, DateTimeOffset now, string what, TimeSpan? window = null) =>
        tally is null || tally.Until <= now ? new Tally(1, now + (window ?? Window))
        : tally.Count < limit ? tally with { Count = tally.Count + 1 }
        : new Refusal(
            RefusalKind.TooMany, "locked", $"Too many {what}. Try again in {Math.Ceiling((tally.Until - now).TotalMinutes)} minutes.");
}
