using Finova.Tests.Foundation;
using Finova.Tests.Support;

namespace Finova.Tests.Products;

/// <summary>Each list is read rightly, or the reply says what to choose.</summary>
public sealed class FeeListTests : MerchantTest
{
    private const string DryRun = "/v1/imports/?app_id=SCHOOLFEES&entity_id=ST-MARYS&dry_run=true";

    [Theory]
    [InlineData("class-subtotals.xlsx", "", "1550000.00", 4, "skipped_rows.2.name", "Jumla kuu")]
    [InlineData("split-amounts.xlsx", "&amount_column=Jumla", "1400000.00", 2, "columns.2.used_as", null)]
    [InlineData("split-amounts.xlsx", "&amount_column=ada&amount_column=Chakula&amount_column=Usafiri", "1400000.00", 2,
        "columns.4.used_as", "merchant_amount")]
    [InlineData("fee-paid-balance.xlsx", "&amount_column=Balance", "300000.00", 1, "skipped_rows.0.name", "Asha Juma")]
    [InlineData("dates-1904-libreoffice.xlsx", "", "500000.00", 1, "rows.0.expires_at", "2031-01-31T20:59:59.000Z")]
    [InlineData("name-merged-over-two.xlsx", "", "1000000.00", 2, "rows.0.name", "Asha Juma")]
    [InlineData("first-last.xlsx", "", "500000.00", 1, "rows.0.name", "Asha Juma")]
    [InlineData("first-last.xlsx", "&name_column=Last Name&name_column=First Name", "500000.00", 1, "rows.0.name", "Juma Asha")]
    [InlineData("phone-heading.xlsx", "", "500000.00", 1, "rows.0.phone", "+255712000001")]
    [InlineData("two-phones.xlsx", "", "1250000.00", 3, "rows.0.phone", "+255712000001")]
    [InlineData("two-phones.xlsx", "", "1250000.00", 3, "warnings.2.name", "Neema Kileo")]
    [InlineData("memo-merged-down.xlsx", "", "1250000.00", 3, "rows.2.memo", "Ada muhula 1")]
    [InlineData("no-memo.xlsx", "&memo=Muhula 1", "500000.00", 1, "columns.2.used_as", "id")]
    [InlineData("sheet-per-class.xlsx", "", "1250000.00", 3, "rows.2.name", "Neema Kileo")]
    [InlineData("third-of-a-year.xlsx", "", "333333.00", 1, "rows.0.name", "Asha Juma")]
    [InlineData("plain.xls", "", "1250000.00", 3, "rows.0.name", "Asha Juma")]
    [InlineData("strict-open-xml.xlsx", "", "1250000.00", 3, "rows.0.name", "Asha Juma")]
    public async Task A_sample_is_read(string file, string options, string total, int rows, string path, string? value)
    {
        var preview = await Api.Post(DryRun + options, new ByteArrayContent(FeeLists.Sample(file))).Is(200, "import");

        Assert.Equal(value, preview.Has(new { total, row_count = rows, error_count = 0 })[path]);
    }

    [Theory]
    [InlineData("split-amounts.xlsx", "", "ambiguous_columns", "\"Ada\", \"Chakula\", \"Usafiri\", \"Jumla\"")]
    [InlineData("split-amounts.xlsx", "&amount_column=Ada&amount_column=Chakula&amount_column=Usafiri&amount_column=Jumla",
        "ambiguous_columns", "is the sum")]
    [InlineData("fee-paid-balance.xlsx", "", "ambiguous_columns", "\"Fees\", \"Paid\", \"Balance\"")]
    [InlineData("no-memo.xlsx", "", "missing_columns", "one memo for all rows")]
    [InlineData("plain.xls", "&amount_column=Salio", "missing_columns", "No column is headed \"Salio\"")]
    public async Task A_sample_raises_a_question(string file, string options, string code, string says) =>
        Assert.Contains(says, (await Api.Post(DryRun + options, new ByteArrayContent(FeeLists.Sample(file))).Fails(400, code))["error"]);

    [Theory]
    [InlineData("dollar-format.xlsx", "is shown in USD")]
    public async Task A_sample_has_a_bad_row(string file, string says) =>
        Assert.Contains(says, (await Api.Post(DryRun, new ByteArrayContent(FeeLists.Sample(file))).Is(200, "import"))["errors.0.reason"]);

    [Theory]
    [InlineData("name,memo,Amount (USD)\nA,1,1200", "wrong_currency")]
    [InlineData("Fees in dollars\nname,memo,Amount\nA,1,1200", "wrong_currency")]
    [InlineData("name,memo,Ada (TZS '000)\nA,1,500", "wrong_currency")]
    [InlineData("name,memo,Amount,Currency\nA,1,500,KES", "wrong_currency")]
    [InlineData("name,memo,Ada,Kilichotolewa\nA,1,500000,200000", "ambiguous_columns")]
    [InlineData("name,memo,Paid,Balance,Fees\nA,1,200000,300000,500000", "ambiguous_columns")]
    public async Task Other_money_is_a_question_whatever_its_heading(string text, string code) =>
        await Api.Post(DryRun, new StringContent(text)).Fails(400, code);

    [Theory]
    [InlineData("No,name,memo,Year,Adm,Amount,Tel\n1,A,1,2027,4100,500000,0712000001\n2,B,1,2027,4101,9000,", "509000.00")]
    [InlineData("name,memo,Tuition,Food,Amount\nA,1,400000,100000,500000", "500000.00")]
    [InlineData("name,memo,Qty,Price,Amount\nA,1,3,1000,3000", "3000.00")]
    [InlineData("name,memo,Fees,Paid,Balance\nA,1,5000,0,5000", "5000.00")]
    [InlineData("name,memo,merchant_amount,expected_total\nA,1,5000,5025", "5000.00")]
    [InlineData("name,memo,Amount\nA,Total fees,250\nB,Total fees,250\nC,Total fees,500", "1000.00")]
    [InlineData("Fees of up to TZS 1,000\nname,memo,Amount\nA,1,250", "250.00")]
    public async Task A_clean_file_raises_no_question(string text, string total) =>
        Assert.Empty((await Api.Post(DryRun, new StringContent(text)).Is(200, "import").Has(new { total, error_count = 0 }))
            .Items("warnings"));

    [Fact]
    public async Task Rows_are_checked_against_the_files_own_totals()
    {
        var preview = await Api.Post(DryRun,
            new StringContent("name,memo,amount\nA,1,50000\nTotal Petroleum,1,45000\nClass I total,1,950000"))
            .Is(200, "import").Has(new { total = "95000.00" });

        Assert.Contains("may be a total", preview["warnings.0.reason"]);
        Assert.Contains("is 950,000, but the rows above it add up to 95,000", preview["warnings.1.reason"]);
    }

    [Fact]
    public async Task A_remark_that_a_pupil_has_paid_or_left_is_a_warning_and_a_footer_is_no_row()
    {
        var list = "name,memo,amount,Remarks\nTOTAL EXPECTED,,3000,\nA,1,1000,Amehama\nB,1,2000,New\nPrepared by: Bursar,,,";

        var preview = await Api.Post(DryRun, new StringContent(list)).Is(200, "import").Has(new { row_count = 2, error_count = 0 });

        Assert.Equal("Remarks says \"Amehama\", but this row is billed.", Assert.Single(preview.Items("warnings"))["reason"]);
    }

    [Fact]
    public async Task A_sheet_of_pupils_with_other_columns_is_a_question_and_a_summary_is_not()
    {
        object[][] one = [["Name", "Ref", "Amount"], ["Asha Juma", "T1", 5000]], summary = [["Class", "Total"], ["Form One", 5000]];
        var file = Workbook.Of(one, summary, [["Mtoto", "Gharama"], ["Neema Kileo", 3000]]);

        var read = await Api.Post(DryRun, new ByteArrayContent(Workbook.Of(one, summary))).Is(200, "import");
        var asked = await Api.Post(DryRun, new ByteArrayContent(file)).Fails(400, "ambiguous_sheets");
        var chosen = await Api.Post($"{DryRun}&sheet=Class 3&memo=T1&name_column=Mtoto&amount_column=Gharama", new ByteArrayContent(file));

        read.At("sheets.1").Has(new { name = "Class 2", is_used = false, reason = "Its columns differ." });
        Assert.StartsWith("\"Class 3\" lists people", asked["error"]);
        chosen.Is(200, "import").Has(new { total = "3000.00" });
    }
}
