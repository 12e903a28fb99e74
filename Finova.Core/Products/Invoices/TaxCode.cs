using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>TRA's groups: A is the standard rate, B special, C zero-rated, D special relief and E exempt.</summary>
public sealed record TaxCode(string Value) : IText<TaxCode>
{
    public static readonly IReadOnlyList<TaxCode> All = [new("A"), new("B"), new("C"), new("D"), new("E")];

    public static Result<TaxCode> Parse(string text) =>
        All.FirstOrDefault(code => code.Value.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } known
            ? known
            : Refusal.BadValue("must be one of A, B, C, D, E");

    public static TaxCode Restore(string text) => new(text);

    public override string ToString() => Value;
}

/// <summary>
/// The setting, such as <c>A=18,A=16@2027-07-01</c>. A code's latest rate that has begun applies, and without one it is 0.
/// </summary>
public sealed record TaxRates(IReadOnlyList<(TaxCode Code, Percent Rate, DateOnly From)> Rates)
{
    public static Result<TaxRates> Parse(string text)
    {
        List<(TaxCode, Percent, DateOnly)> rates = [];
        foreach (var parts in text.Split(',', StringSplitOptions.TrimEntries).Select(item => item.Split('=', '@')))
        {
            var from = DateOnly.MinValue;
            if (parts.Length is not (2 or 3) || !TaxCode.Parse(parts[0]).IsOk(out var code, out _)
                || !Percent.Parse(parts[1]).IsOk(out var rate, out _)
                || (parts.Length == 3 && !DateOnly.TryParseExact(parts[2], "yyyy-MM-dd", out from)))
            {
                return Refusal.BadValue("must be rates with any start date, like A=18,A=16@2027-07-01");
            }
            rates.Add((code, rate, from));
        }
        return new TaxRates(rates);
    }

    public Percent On(DateOnly day, TaxCode code) =>
        Rates.Where(one => one.Code == code && one.From <= day).OrderBy(one => one.From).LastOrDefault().Rate ?? new Percent(0);
}
