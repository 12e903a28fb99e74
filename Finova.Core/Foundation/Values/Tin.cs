namespace Finova.Core.Foundation;

/// <summary>A Tanzanian taxpayer's number: nine digits, which people write with hyphens.</summary>
public sealed record Tin(string Value) : IText<Tin>
{
    public static Result<Tin> Parse(string text) =>
        text.Length <= 20 && string.Concat(text.Where(c => c is not ('-' or ' '))) is { Length: 9 } digits && digits.All(char.IsAsciiDigit)
            ? new Tin(digits)
            : Refusal.BadValue("must be nine digits, like 123-456-789");

    public static Tin Restore(string text) => new(text);

    public override string ToString() => Value;
}
