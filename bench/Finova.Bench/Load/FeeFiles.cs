using System.IO.Compression;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Bench.Load;

/// <summary>A term's fees with every column filled in, as CSV or as a workbook.</summary>
internal static class FeeFiles
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const int AmountColumn = 2;

    public static byte[] Csv(int rows, string term) =>
        Encoding.UTF8.GetBytes(string.Concat(Rows(rows, term).Select(row => string.Join(',', row) + "\r\n")));

    /// <summary>Texts go in one shared table, as Excel saves them. A reader has to hold that whole.</summary>
    public static byte[] Xlsx(int rows, string term)
    {
        var (texts, sheet) = (new OrderedDictionary<string, int>(), new StringBuilder());
        foreach (var (index, row) in Rows(rows, term).Index())
        {
            var cells = row.Select((text, column) => index > 0 && column == AmountColumn
                ? $"<c r='{(char)('A' + column)}{index + 1}'><v>{text}</v></c>"
                : $"<c r='{(char)('A' + column)}{index + 1}' t='s'><v>{(texts.TryAdd(text, texts.Count) ? texts.Count - 1 : texts[text])}</v></c>");
            sheet.Append($"<row r='{index + 1}'>{string.Concat(cells)}</row>");
        }
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            Add("_rels/.rels", $"<Relationships xmlns='{Package}'>{Link("w", "officeDocument", "xl/workbook.xml")}</Relationships>");
            Add("xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Relation}'><sheets><sheet name='Fees' sheetId='1' r:id='s'/></sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>{Link("s", "worksheet", "worksheets/sheet1.xml")}"
                + $"{Link("t", "sharedStrings", "sharedStrings.xml")}</Relationships>");
            Add("xl/sharedStrings.xml", $"<sst xmlns='{Main}'>{string.Concat(texts.Keys.Select(text => $"<si><t>{text}</t></si>"))}</sst>");
            Add("xl/worksheets/sheet1.xml", $"<worksheet xmlns='{Main}'><sheetData>{sheet}</sheetData></worksheet>");

            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry(name).Open());
                part.Write(xml);
            }
        }
        return file.ToArray();
    }

    private static string Link(string id, string type, string target) =>
        $"<Relationship Id='{id}' Type='{Relation}/{type}' Target='{target}'/>";

    private static IEnumerable<string[]> Rows(int count, string term) => Enumerable.Range(0, count)
        .Select(i => new[] { $"Pupil number {i}", $"Fees {term} {i}", $"{100_000 + i}", $"0712{i:D6}", $"{term}-{i}", "2099-01-31" })
        .Prepend(["name", "memo", "merchant_amount", "phone", "external_id", "expires_at"]);
}
