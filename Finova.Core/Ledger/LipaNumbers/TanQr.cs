using System.Globalization;
using System.Text;
using AnyAscii;
using Finova.Core.Foundation;

namespace Finova.Core.Ledger;

/// <summary>The text of a TANQR code: EMV elements of tag, length and value, closed by a CRC.</summary>
public static class TanQr
{
    /// <summary>A code carries an amount only in shillings, the one currency that TIPs moves.</summary>
    public static string For(LipaNumber number, string merchantName, Money? amount, LipaNumberSettings settings)
    {
        var isDynamic = amount is { IsPositive: true } && amount.Currency == Currency.Tzs;
        var body = Element("00", "01") + Element("01", isDynamic ? "12" : "11")
            + Element("26", Element("00", "tz.go.bot.tips") + Element("01", settings.AcquirerId ?? LipaNumberSettings.SelcomAcquirerId)
                + Element("02", number.Value))
            + Element("52", "0000") + Element("53", "834") + (isDynamic ? Element("54", amount!.RoundUpToPayable().ShortText) : "")
            + Element("58", "TZ") + Element("59", Ascii(merchantName, 25)) + Element("60", Ascii(settings.City, 15))
                + Element("61", settings.Postcode)
            + Element("62", Element("01", number.Value) + Element("03", number.Value)) + "6304";
        return body + Crc(body);
    }

    /// <summary>CRC-16/CCITT-FALSE.</summary>
    public static string Crc(string text)
    {
        var crc = 0xFFFF;
        foreach (var octet in Encoding.ASCII.GetBytes(text))
        {
            crc ^= octet << 8;
            for (var bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
        }
        return crc.ToString("X4", CultureInfo.InvariantCulture);
    }

    private static string Element(string tag, string value) =>
        string.Create(CultureInfo.InvariantCulture, $"{tag}{value.Length:D2}{value}");

    /// <summary>Wallets disagree on whether a length counts bytes or characters, so only ASCII is safe.</summary>
    private static string Ascii(string text, int maxLength)
    {
        // An emoji would be spelled out, so it is dropped.
        var letters = string.Concat(text.EnumerateRunes().Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.OtherSymbol));
        var plain = string.Concat(letters.Transliterate().Where(c => c is >= ' ' and <= '~')).Trim();
        return plain == "" ? "FINOVA" : plain[..Math.Min(plain.Length, maxLength)].TrimEnd();
    }
}
