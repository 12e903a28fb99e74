using Finova.Core.Foundation;
using Finova.Core.Ledger;

namespace Finova.Functions.Api;

/// <summary>An hledger journal. Every posting asserts its account's balance, so hledger checks the book as it reads it.</summary>
public static class LedgerJournal
{
    public static async Task WriteAsync(Stream output, LedgerExport ledger)
    {
        await using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
        await text.WriteLineAsync($"; The {ledger.Mode.Name()} book of {ledger.Name}. Dates are East Africa Time.\ndecimal-mark .");
        if (ledger.Before is { } before) await text.WriteLineAsync(Transaction(before, "opening balances", before.Balances));
        await foreach (var entry in ledger.Entries)
        {
            await text.WriteLineAsync(
                Transaction(entry, $"{entry.Kind.Name()} {entry.Reference} | {OneLine(entry.Description)}", entry.Postings));
        }
    }

    private static string Transaction(Entry entry, string description, IEnumerable<Posting> postings) =>
        FormattableString.Invariant($"\n{EastAfrica.DayOf(entry.At):yyyy-MM-dd} ({entry.Sequence}) {description}")
            + string.Concat(postings.Select(posting =>
        {
            var currency = posting.Amount.Currency;
            return $"\n    {posting.Account.Name(),-14}{posting.Amount.Text,20} {currency} = {entry.Balances.Of(posting.Account, currency).Text} {currency}";
        }));

    /// <summary>A line break could begin a posting, and a semicolon begins a comment, whose tags can change a date.</summary>
    private static string OneLine(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c == ';' ? ',' : c));
}
