using System.Globalization;
using System.Text;
using Finova.Core.Foundation;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

internal static class Files
{
    public const string ImportPath = "/v1/imports/?app_id=SCHOOLFEES&entity_id=ST-MARYS";

    public const string OneBill = "name,memo,merchant_amount\nFees,INV-9,1000\n";

    /// <summary>Uploads a CSV file, and gives the import's id once it has ended.</summary>
    public static async Task<string> Imported(this Merchant school, string csv, string path = ImportPath)
    {
        var id = (await school.Api.Post(path, Encoding.UTF8.GetBytes(csv)).Is(201, "import"))["id"];
        await Eventually.Passes(
            () => school.Api.Get($"/v1/imports/{id}/").Is(200, "import").Has(new { status = "completed" }), seconds: 120);
        return id;
    }

    /// <summary>One column of a CSV file or a workbook, as an import would read it.</summary>
    public static Cell[] Down(byte[] file, string column)
    {
        var sheet = SheetReader.Read(file, [new(column, true)]).Value;
        var place = sheet.Headings.ToList().IndexOf(column);
        Assert.True(place >= 0, $"No column {column}");
        return [.. sheet.Rows.Select(row => row[place])];
    }

    public static decimal Sum(byte[] file, string column) =>
        Down(file, column).Sum(cell => cell.Number ?? decimal.Parse(cell.Text, CultureInfo.InvariantCulture));
}
