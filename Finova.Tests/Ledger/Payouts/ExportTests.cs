using System.Diagnostics;
using System.Globalization;
using CsvHelper;
using Finova.Tests.Support;

namespace Finova.Tests.Ledger;

public sealed class ExportTests : MerchantTest
{
    private const string Export = "/v1/ledger/export/?entity_id=ST-MARYS&format=";

    [Fact]
    public async Task In_the_CSV_amounts_sum_as_numbers_and_memos_stay_text()
    {
        foreach (var memo in new[] { "=2+2", "@SUM(A1)", "Ada — Ng’ombe é 🎓, \"Term 1\"" })
            await School.Collect(memo: memo);
        await School.ChargeBack("200000", new { reason = "-1+1" }).Is(201);

        var reply = await Api.Get(Export + "csv");

        var rows = Rows(reply);
        Assert.Equal("text/csv", reply.MediaType);
        Assert.Equal(["'=2+2, Term 1 fees", "'@SUM(A1), Term 1 fees", "Ada — Ng’ombe é 🎓, \"Term 1\", Term 1 fees", "'-1+1"],
            rows.Select(row => row["description"]));
        Assert.Equal(["500000.00", "500000.00", "500000.00", "-200000.00"], rows.Select(row => row["amount"]));
        Assert.Equal("1300000.00", rows[^1]["balance"]);
        await Api.Get(Export + "pdf").Rejects("format");
    }

    [Fact, Trait("Suite", "Tools")]
    public async Task Hledger_accepts_a_book_with_hostile_memos_and_its_balances_equal_the_APIs()
    {
        await School.Change(new { reserve_percent = "10", name = "St Marys ; date:2001-01-01" });
        string[] memos = ["x ; date:nonsense [2001/13/45]", "* (1) a | b  5 TZS = 7 TZS", "x\u2028    available  9 TZS", "Ng’ombe é 🎓"];
        foreach (var memo in memos)
            await School.Collect(memo: memo);
        await School.Pay(await School.Issue(), "200000");
        await School.Refund(await School.Pay(await School.Issue(), "600000"), new { amount = "7500" });
        await School.Settle();
        await School.ChargeBack("1000", new { reason = "x\n    available  9 TZS\r\n    fees  -9 TZS\ninclude missing.journal" }).Is(201);
        await School.Change(new { msisdn = "+255712000902" });
        await School.Collect("100000");
        await School.Settle("submitted");

        var journal = (await Api.Get(Export + "hledger")).Text;

        var (exit, output) = await Hledger(journal);
        Assert.True(exit == 0, output);
        var balances = Rows(output).ToDictionary(row => row["account"], row => row["balance"]);
        var api = await School.Balance()
            .Has(new { available = "0.48", reserved = "278900.49", in_transit = "90000.00", excess = "90000.00", paid_out = "2436604.00" });
        Assert.All(["available", "reserved", "in_transit", "excess", "paid_out"],
            account => Assert.Equal($"{api[account]} TZS", balances[account]));
        Assert.Equal("0", balances["total"]);

        // With an entry left out, every transaction still balances, so only the assertions can notice.
        var gap = await Hledger(string.Join("\n\n", journal.Split("\n\n").Where((_, index) => index != 2)));
        Assert.Contains("balance assertion", gap.Output, StringComparison.OrdinalIgnoreCase);
    }

    [Fact, Trait("Suite", "Tools")]
    public async Task Hledger_accepts_a_book_that_has_been_corrected()
    {
        var (wrong, right) = (await School.Issue(), await School.Issue());
        var cheque = await Api.Post("/v1/payments/manual/", new { alias = right, amount = "1000", method = "cheque" }).Is(201, "payment");
        await Api.Post($"/v1/payments/{cheque["id"]}/reverse/", new { reason = "Bounced ; date:x" }).Is(200);
        await Api.Post($"/v1/payments/{(await School.Pay(wrong, "201000"))["id"]}/move/", new { alias = right, reason = "Sibling" })
            .Is(201);
        await Api.Patch($"/v1/till-aliases/{right}/", new { merchant_amount = "200000" }).Is(200);

        var (exit, output) = await Hledger((await Api.Get(Export + "hledger")).Text);

        Assert.True(exit == 0, output);
        var balances = Rows(output).ToDictionary(row => row["account"], row => row["balance"]);
        Assert.Equal(("200000.00 TZS", "1000.00 TZS", "-201000.00 TZS"), (balances["available"], balances["fees"], balances["received"]));
    }

    internal static List<Dictionary<string, string>> Rows(Reply reply)
    {
        Assert.True(reply.Status == 200, $"{reply}");
        return Rows(reply.Text.TrimStart('\uFEFF'));
    }

    private static List<Dictionary<string, string>> Rows(string text)
    {
        using var csv = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>();
        return [.. rows.Select(row => row.ToDictionary(cell => cell.Key, cell => $"{cell.Value}"))];
    }

    internal static async Task<(int Exit, string Output)> Hledger(string journal)
    {
        using var process = Process.Start(new ProcessStartInfo("hledger", ["-f", "-", "balance", "-O", "csv"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C.UTF-8" },
        });
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(journal);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return (process.ExitCode, string.Concat(await output));
    }
}
