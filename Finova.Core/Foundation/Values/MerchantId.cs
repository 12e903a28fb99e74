namespace Finova.Core.Foundation;

/// <summary>
/// An <c>app_id</c> or <c>entity_id</c>: the merchant's own name for it. Letter case is kept, and ignored in comparisons.
/// </summary>
public sealed record MerchantId(string Value) : IText<MerchantId>
{
    public const int KeyLength = 12;

    /// <summary>Stands for the id in row keys, and in the ids of what an entity's book holds.</summary>
    public string Key => Base32.Hash(Value.ToLowerInvariant(), KeyLength);

    public static Result<MerchantId> Parse(string text) =>
        text.Length is >= 1 and <= 64 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? new MerchantId(text)
            : Refusal.BadValue("must be 1 to 64 letters, digits, - or _");

    public static MerchantId Restore(string text) => new(text);

    public bool Equals(MerchantId? other) => Value.Equals(other?.Value, StringComparison.OrdinalIgnoreCase);

    public override int GetHashCode() => StringComparer.OrdinalIgnoreCase.GetHashCode(Value);

    public override string ToString() => Value;
}
