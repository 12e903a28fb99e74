using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Finova.Core.Foundation;

/// <summary>
/// Rewrites the two lawful spellings of a workbook that the library misreads: the namespaces of Strict Open XML, and LibreOffice's way
/// of saying that days are counted from 1904.
/// </summary>
internal static partial class OpenXmlDialects
{
    private const string Strict = "http://purl.oclc.org/ooxml/", Usual = "http://schemas.openxmlformats.org/";

    /// <summary>Both spellings stand at the start of a part.</summary>
    private const int HeadLength = 64 * 1024;

    public static MemoryStream AsUsual(byte[] file)
    {
        using var source = new ZipArchive(new MemoryStream(file));
        if (!source.Entries.Any(part => part.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase) && Differs(part)))
            return new(file);
        var copy = new MemoryStream();
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var part in source.Entries)
            {
                using var from = part.Open();
                using var to = target.CreateEntry(part.FullName, CompressionLevel.Fastest).Open();
                to.Write(Encoding.Latin1.GetBytes(Respell(HeadOf(from))));
                from.CopyTo(to);
            }
        }
        copy.Position = 0;
        return copy;
    }

    private static bool Differs(ZipArchiveEntry part)
    {
        using var stream = part.Open();
        var head = HeadOf(stream);
        return Respell(head) != head;
    }

    /// <summary>Latin-1 gives every byte back as it was.</summary>
    private static string HeadOf(Stream part)
    {
        var bytes = new byte[HeadLength];
        return Encoding.Latin1.GetString(bytes, 0, part.ReadAtLeast(bytes, HeadLength, throwOnEndOfStream: false));
    }

    private static string Respell(string xml) => From1904().Replace(xml, "date1904=\"1\"")
        .Replace(Strict + "spreadsheetml/main", Usual + "spreadsheetml/2006/main")
        .Replace(Strict + "officeDocument/relationships", Usual + "officeDocument/2006/relationships");

    [GeneratedRegex("""date1904\s*=\s*["']true["']""")]
    private static partial Regex From1904();
}
