namespace Finova.Core.Foundation;

public sealed record Currency(string Code, int Decimals) : IText<Currency>
{
    public static readonly Currency Tzs = new("TZS", 2);
    public static readonly IReadOnlyList<Currency> All = [Tzs, new("KES", 2), new("USD", 2), new("UGX", 0), new("RWF", 0)];

    public long MinorPerMajor => Decimals == 2 ? 100 : 1;

    /// <summary>The smallest step in which money is paid in or out. Tanzania's rails move whole shillings only.</summary>
    public long PayableStepMinor => this == Tzs ? 100 : 1;

    public static Result<Currency> Parse(string text) =>
        All.FirstOrDefault(currency => currency.Code.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } known
            ? known
            : Refusal.BadValue($"must be one of {string.Join(", ", All)}");

    public static Currency Restore(string text) => Parse(text).Value;

    public override string ToString() => Code;
}
