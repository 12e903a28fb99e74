using System.Globalization;
using System.Text;
using CsvHelper;

namespace Finova.Functions.Exports;

/// <summary>A row for each entry, and a column for each ledger account.</summary>
internal static class LedgerCsv
{
    public static async Task WriteAsync(Stream output, LedgerExport ledger)
    {
        var (currency, accounts) = (ledger.Entity.PayoutCurrency, Enum.GetValues<LedgerAccount>());
        // Without the byte order mark, Excel reads UTF-8 as a Windows code page.
        await using var csv = new CsvWriter(new StreamWriter(output, Encoding.UTF8, leaveOpen: true), CultureInfo.InvariantCulture);
        await WriteRowAsync(["sequence", "date", "kind", "reference", "description", "amount", "balance", "currency",
            .. accounts.Select(account => account.Name())]);
        await foreach (var entry in ledger.Entries)
        {
            await WriteRowAsync(
            [
                entry.Sequence.ToString(CultureInfo.InvariantCulture),
                entry.At.ToOffset(EastAfrica.Offset).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
                entry.Kind.Name(), entry.Reference, NeverAFormula(entry.Description),
                entry.Postings.Of(LedgerAccount.Available, currency).Text, entry.Balances.Of(LedgerAccount.Available, currency).Text,
                currency.Code,
                .. accounts.Select(account => entry.Postings.Of(account, currency).Text),
            ]);
        }

        Task WriteRowAsync(string[] cells)
        {
            foreach (var cell in cells) csv.WriteField(cell);
            return csv.NextRecordAsync();
        }
    }

    /// <summary>Only for people's text. The library's own guard would also quote a negative amount, which must stay a number.</summary>
    private static string NeverAFormula(string text) =>
        text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "'" + text : text;
}
