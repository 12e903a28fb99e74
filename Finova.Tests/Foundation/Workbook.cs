using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace Finova.Tests.Foundation;

/// <summary>The least that makes an xlsx file. A value is text or a number; a pair gives a number its format.</summary>
public static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly string[] Formats = ["General", "yyyy-mm-dd", "00000", "0.000", "0.00E+00"];

    public static byte[] Of(params object[][][] sheets) => Zip(
    [
        ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
            + string.Concat(sheets.Select((_, n) => $"<sheet name='Class {n + 1}' sheetId='{n + 1}' r:id='r{n}'/>"))
                + "</sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(sheets.Select((_, n) => $"<Relationship Id='r{n}' Type='{Relations}/worksheet' Target='worksheets/s{n}.xml'/>"))
            + "</Relationships>"),
        ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts>"
            + string.Concat(Formats.Select((code, n) => $"<numFmt numFmtId='{170 + n}' formatCode='{code}'/>")) + "</numFmts><cellXfs>"
            + string.Concat(Formats.Select((_, n) => $"<xf numFmtId='{170 + n}' applyNumberFormat='1'/>")) + "</cellXfs></styleSheet>"),
        .. sheets.Select((rows, n) => ($"xl/worksheets/s{n}.xml",
            $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>")),
    ]);

    public static byte[] Zip(params (string Name, string Text)[] parts)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(text);
            }
        }
        return bytes.ToArray();
    }

    public static byte[] WithPartChanged(byte[] workbook, Random random, Func<byte[], byte[]> change)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        var parts = zip.Entries.Where(part => part.Length > 0 && !part.FullName.Contains("theme")).ToList();
        var chosen = parts[random.Next(parts.Count)];
        return Zip([.. parts.Select(part =>
        {
            var bytes = BinaryData.FromStream(part.Open()).ToArray();
            return (part.FullName, System.Text.Encoding.UTF8.GetString(part == chosen ? change(bytes) : bytes));
        })]);
    }

    private static string Row(object[] cells, int index) =>
        cells.Length == 0 ? "" : $"<row r='{index + 1}'>" + string.Concat(cells.Select((cell, at) =>
        $"<c r='{(char)('A' + at)}{index + 1}' " + cell switch
        {
            string text => $"t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            (double number, string format) =>
                $"s='{Array.IndexOf(Formats, format)}'><v>{number.ToString(CultureInfo.InvariantCulture)}</v></c>",
            _ => $"><v>{Convert.ToString(cell, CultureInfo.InvariantCulture)}</v></c>",
        })) + "</row>";
}
