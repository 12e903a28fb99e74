using System.Text;

namespace Finova.Core.Foundation;

/// <summary>Knows, by their first bytes, the files that people send in place of a spreadsheet.</summary>
internal static class ForeignFiles
{
    public const string SaveAs = "Save it as an Excel Workbook (.xlsx) or as CSV, and send that.";
    public const string HasPassword = "This workbook has a password. Remove the password, and send it again.";

    public static string? WhyNot(ReadOnlySpan<byte> file) => file switch
    {
        [] => "The file is empty.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] when file.IndexOf(Encoding.Unicode.GetBytes("EncryptedPackage")) >= 0 => HasPassword,
        [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..] =>
            "This is a PDF. Send the spreadsheet that it was printed from, as .xlsx or CSV.",
        [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] =>
            "This is a picture. Send the spreadsheet, as .xlsx or CSV.",
        [0x1F, 0x8B, ..] or [(byte)'R', (byte)'a', (byte)'r', (byte)'!', ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] =>
            "This is a compressed archive. Unpack it, and send the spreadsheet.",
        [(byte)'<', ..] or [0xEF, 0xBB, 0xBF, (byte)'<', ..] => $"This is a web page or XML, whatever its name. Open it in Excel. {SaveAs}",
        _ => null,
    };
}
