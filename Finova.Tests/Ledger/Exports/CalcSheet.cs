using System.Xml.Linq;

namespace Finova.Tests.Ledger;

/// <param name="Number">Null unless LibreOffice took the cell for a number.</param>
internal sealed record CalcCell(string Type, decimal? Number, string Shown);

/// <summary>A sheet that LibreOffice saved as flat OpenDocument.</summary>
internal static class CalcSheet
{
    private static readonly XNamespace Office = Namespace("office"), Table = Namespace("table"), Text = Namespace("text");

    /// <summary>The cells under each heading.</summary>
    public static Dictionary<string, CalcCell[]> Read(string path)
    {
        var rows = XDocument.Load(path).Descendants(Table + "table-row").Select(CellsOf).Where(row => row[0].Type is not null).ToList();
        return rows[0].TakeWhile(cell => cell.Type is not null).Index()
            .ToDictionary(heading => heading.Item.Shown, heading => rows.Skip(1).Select(row => row[heading.Index]).ToArray());
    }

    private static CalcCell[] CellsOf(XElement row) =>
    [
        .. row.Elements(Table + "table-cell").SelectMany(cell => Enumerable.Repeat(
            new CalcCell(
                (string)cell.Attribute(Office + "value-type"), (decimal?)cell.Attribute(Office + "value"), cell.Element(Text + "p")?.Value),
            (int?)cell.Attribute(Table + "number-columns-repeated") ?? 1)),
    ];

    private static XNamespace Namespace(string name) => $"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0";
}
