namespace Finova.Core.Foundation;

/// <param name="Before">Null for a new row.</param>
public sealed record RowChange(string Key, string? Before, string After);

/// <summary>Runs a request's write without keeping it, so that a page can show what the same code will then do.</summary>
public sealed class Rehearsal
{
    /// <summary>What a write that would have worked answers instead, which stops its use case there.</summary>
    public static readonly Refusal Ended = Refusal.Invalid("rehearsed", "This was only a rehearsal.");

    public IReadOnlyList<RowChange> Changes { get; internal set; } = [];
}
