namespace Finova.Core.Ledger;

/// <summary>How many numbers of each range no instance has taken yet.</summary>
public sealed record NumberStock(IReadOnlyList<(NumberRange Range, int Left)> Ranges)
{
    private const int LowPercent = 20;

    public int Left => Ranges.Sum(one => one.Left);

    /// <summary>Of the ranges that are not used up, so that old ones do not keep a warning on. If all are, of them all.</summary>
    public int Total => Ranges.Where(one => one.Left > 0 || Left == 0).Sum(one => one.Range.Size);

    public bool IsLow => Left * 100L < Total * (long)LowPercent;
}
