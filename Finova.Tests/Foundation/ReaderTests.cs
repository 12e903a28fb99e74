using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Products;
using Finova.Tests.Products;

namespace Finova.Tests.Foundation;

public sealed class ReaderTests
{
    private const string Header = "name,memo,merchant_amount";
    private const string Clean = $"{Header},phone\nRené Ng’ombe,INV-1,500000,0712000001\nJuma,00481,1250000,\n";

    [Theory]
    [InlineData("utf-8", Clean)]
    [InlineData("utf-8", "\uFEFFname,memo,merchant_amount,phone\r\nRené Ng’ombe,INV-1,500000,712000001\r\nJuma,00481,1250000,\r\n")]
    [InlineData("utf-16",
        "\uFEFFname\tmemo\tmerchant_amount\tphone\r\nRené Ng’ombe\tINV-1\t500 000\t0712 000 001\r\nJuma\t00481\t1 250 000\t")]
    [InlineData("utf-16BE", Clean)]
    [InlineData("windows-1252",
        "sep=;\r\nname;memo;amount;phone\r\nRené Ng’ombe;INV-1;500.000;255712000001\r\nJuma;00481;1.250.000,00;\r\n")]
    [InlineData("macintosh", "name,memo,amount,phone\rRené Ng’ombe,INV-1,500000,'0712000001\rJuma,=\"00481\",1250000,-\r")]
    [InlineData("utf-8",
        "Ada za Muhula 1,,,\n,,,\n Simu ,KIASI (TZS),Jina la Mwanafunzi,Maelezo\n712000001.0,\"TSh 500,000\",René\u00A0Ng’ombe,INV-1\n\n"
        + ",\"1,250,000/=\",Juma,00481\n,\"1,750,000\",JUMLA,Wanafunzi 2\n")]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string encoding, string text) =>
        AssertClean((CodePagesEncodingProvider.Instance.GetEncoding(encoding) ?? Encoding.GetEncoding(encoding)).GetBytes(text));

    [Fact]
    public void So_does_a_workbook_with_phones_as_numbers_and_amounts_as_text() => AssertClean(Workbook.Of(
        [["Notes"]],
        [
            ["Term 1"], [], ["Name", "Memo", "Amount", "Phone"], ["René Ng’ombe", "INV-1", "500,000", (255712000001.0, "0.00E+00")],
            ["Juma", (481.0, "00000"), 1249999.9999999998], ["", "", 1750000],
        ]));

    [Theory]
    [InlineData("A,1,500.000\nB,2,75000", "merchant_amount", "thousands or decimals")]
    [InlineData("A,1,500.000\nB,2,12.50", "merchant_amount", "thousands or decimals")]
    [InlineData("A,1,\"500,000\"\nB,2,\"1.250,50\"", "merchant_amount", "thousands or decimals")]
    [InlineData("A,1,500,000", "merchant_amount", "without quotes")]
    [InlineData("A,1,1,250,000,,", "merchant_amount", "without quotes")]
    [InlineData("A,1,500k", "merchant_amount", "is not an amount")]
    [InlineData("A,1,#REF!", "merchant_amount", "mend its formula")]
    [InlineData("A,1,5,2.55712E+11", "phone", "scientific notation")]
    [InlineData("A,1.23457E+11,5", "memo", "scientific notation")]
    [InlineData("A,1,5,,01/02/2027", "expires_at", "day or its month first")]
    [InlineData("A,1,5,,31/02/2027", "expires_at", "is not a date")]
    [InlineData("A,1,5,,2026-01-31", "expires_at", "in the past")]
    public void A_value_in_doubt_is_refused_by_row_column_and_cause(string rows, string column, string cause)
    {
        var error = Assert.Single(Read($"Fees\n\n{Header},phone,expires_at\n{rows}").Value.Errors);
        Assert.Equal((4, column), (error.Row, error.Column));
        Assert.Contains(cause, error.Reason);
    }

    [Fact]
    public void A_workbooks_500_point_000_is_refused_and_its_dates_need_no_order()
    {
        var file = Read(Workbook.Of(
            [[.. $"{Header},expires_at".Split(',')], ["A", "1", (500.0, "0.000")], [], ["B", "2", 5, (46419.0, "yyyy-mm-dd")]])).Value;
        Assert.Equal((2, true), (file.Errors.Single().Row, file.Errors.First().Reason.Contains("500000 may be meant")));
        Assert.Equal((4, "2027-02-01T20:59:59.000Z"), (file.Rows().Single().Row, Wire.Instant(file.Rows()[0].ExpiresAt.Value)));
    }

    [Theory]
    [InlineData("01/02/2027", "31/01/2027", "2027-02-01T20:59:59.000Z")]
    [InlineData("01/02/27", "1/31/27", "2027-01-02T20:59:59.000Z")]
    [InlineData("1 Machi 2027", "", "2027-03-01T20:59:59.000Z")]
    [InlineData("Aug 5 2027 2:30 PM", "", "2027-08-05T11:30:00.000Z")]
    [InlineData("2027-01-31T12:00:00Z", "", "2027-01-31T12:00:00.000Z")]
    [InlineData("46419", "", "2027-02-01T20:59:59.000Z")]
    public void A_date_is_read_in_East_Africa_in_the_order_that_the_file_shows(string date, string other, string expected) =>
        Assert.Equal(expected, Wire.Instant(Read($"{Header},expires_at\nA,1,5,{date}\nB,2,6,{other}").Value.Rows()[0].ExpiresAt.Value));

    [Fact]
    public void A_file_that_cannot_be_trusted_is_refused_whole_with_what_to_do()
    {
        byte[] ole = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];
        object[][] sheet = [Header.Split(','), ["A", "1", 5]];
        (byte[] File, string Says)[] cases =
        [
            ("%PDF-1.7"u8.ToArray(), "This is a PDF"), (ole, "damaged"),
            ([.. ole, .. Encoding.Unicode.GetBytes("EncryptedPackage")], "password"),
            (Workbook.Zip(("xl/workbook.xml", new string(' ', 61_000_000))), "once unpacked"), (Workbook.Of(sheet)[..400], "damaged"),
            (Workbook.Zip(("content.xml", "")), "not an .xlsx"), (Workbook.Of(sheet, sheet), "repeats another sheet"),
            (Bytes("name,memo\nA,1"), "headed merchant_amount"), (Bytes("name,memo,Amount,Ada\nA,1,5,6"), "\"Amount\", \"Ada\" could be"),
            (Bytes($"{Header}\nA,\"1,5\nB,2,6\n"), "Row 2 opens a quote"),
            ([.. Bytes($"{Header}\n"), 0xC8, 0xE2, 0xE0, 0xED, .. ",1,5"u8], "encoding"),
            (Bytes(Header + string.Concat(Enumerable.Repeat("\nA,1,5", 50_001))), "more than 50,000 rows"), (new byte[10_000_001], "10 MB"),
        ];
        Assert.All(cases, one => Assert.Contains(one.Says, Read(one.File).Stop()?.Message));
        Assert.Equal(50_000, Read(Header + string.Concat(Enumerable.Repeat("\nA,1,5", 50_000))).Value.Rows().Count);
    }

    [Theory]
    [InlineData("utf-8"), InlineData("utf-16"), InlineData("plain.xls"), InlineData("strict-open-xml.xlsx"),
        InlineData("memo-merged-down.xlsx")]
    public void Any_damage_to_a_file_gives_rows_or_a_named_refusal(string kind)
    {
        var random = new Random(13);
        var text = $"{Header},phone,expires_at\r\n\"A, B\",1,\"1.250,50\",0712000001,31 Jan 2027 10:00+03:00\r\n";
        var sample = kind.Contains('.') ? FeeLists.Sample(kind) : Encoding.GetEncoding(kind).GetBytes(text);
        var refused = 0;
        for (var run = 0; run < 600; run++)
        {
            // A workbook's zip notices most damage, so some is done to the XML inside it.
            var file = kind.EndsWith(".xlsx") && run % 2 == 0 ? Workbook.WithPartChanged(sample, random, Damage) : Damage(sample);
            var result = Read(file);
            if (result.Stop() is { Code.Length: > 0, Message.Length: > 0 }) refused++;
            else Assert.NotEmpty(result.Value.Lines.Select(line => line.Row).Concat(result.Value.Skipped.Select(skipped => skipped.Row)));
        }
        Assert.InRange(refused, 1, 599);

        byte[] Damage(byte[] whole)
        {
            var bytes = whole[..(random.Next(10) == 0 ? random.Next(1, whole.Length) : whole.Length)];
            for (var hits = random.Next(1, 4); hits > 0; hits--)
                bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : (byte)"\",;.\n\r09-:"[random.Next(10)];
            return bytes;
        }
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static Result<ImportFile> Read(string text) => Read(Bytes(text));

    private static Result<ImportFile> Read(byte[] file) => ImportFile.Read(
        file, new ImportOptions { AppId = new("APP"), EntityId = new("SCHOOL") }, Currency.Tzs, new(2026, 12, 21, 0, 0, 0, TimeSpan.Zero));

    private static void AssertClean(byte[] bytes)
    {
        var file = Read(bytes).Value;
        Assert.Empty(file.Errors);
        Assert.Equal(
            [("René Ng’ombe", "INV-1", "500000.00", "+255712000001"), ("Juma", "00481", "1250000.00", null)],
            file.Rows().Select(row => (row.Name, row.Memo, row.MerchantAmount.Text, row.Phone?.Value)));
    }
}
