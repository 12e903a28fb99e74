using PhoneNumbers;

namespace Finova.Core.Foundation;

/// <summary>A phone number in E.164. One without a country code is taken to be Tanzanian.</summary>
public sealed record PhoneNumber(string Value) : IText<PhoneNumber>
{
    public string Digits => Value[1..];

    public bool IsMobile =>
        PhoneNumberUtil.GetInstance() is var library
        && library.GetNumberType(library.Parse(Value, null)) is PhoneNumberType.MOBILE or PhoneNumberType.FIXED_LINE_OR_MOBILE;

    /// <summary>Why this cannot be a wallet that holds a currency, worded to follow a field's name. Dollars have no one country.</summary>
    public string? WhyNotWalletFor(Currency currency)
    {
        if (!IsMobile) return "must be a mobile number";
        var country = currency.Code switch { "TZS" => "+255", "KES" => "+254", "UGX" => "+256", "RWF" => "+250", _ => "+" };
        return Value.StartsWith(country, StringComparison.Ordinal) ? null : $"must begin with {country} to pay in {currency}";
    }

    public static Result<PhoneNumber> Parse(string text)
    {
        var compact = string.Concat(text.Take(60).Where(c => !char.IsWhiteSpace(c) && c is not ('-' or '(' or ')')));
        var digits = compact.StartsWith('+') ? compact[1..] : compact;
        var reading = compact.StartsWith("00", StringComparison.Ordinal) ? "+" + compact[2..] : digits.Length > 10 ? "+" + digits : compact;
        return text.Length <= 60 && digits.Length is >= 7 and <= 17 && digits.All(char.IsAsciiDigit) && Read(reading) is { } number
            ? number
            : Refusal.BadValue("must be a phone number, like 0712 000 001 or +255712000001");
    }

    public static PhoneNumber Restore(string text) => new(text);

    public override string ToString() => Value;

    private static PhoneNumber? Read(string text)
    {
        var library = PhoneNumberUtil.GetInstance();
        try
        {
            var number = library.Parse(text, "TZ");
            return library.IsValidNumber(number) ? new PhoneNumber(library.Format(number, PhoneNumberFormat.E164)) : null;
        }
        catch (NumberParseException)
        {
            return null;
        }
    }
}
