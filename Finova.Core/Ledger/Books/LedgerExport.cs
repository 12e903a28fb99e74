using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Ledger;

public enum ExportFormat { Csv, Xlsx, Hledger }

public sealed class ExportQuery : Request
{
    public required MerchantId EntityId { get; init; }
    public ExportFormat? Format { get; init; }
    public DateOnly? From { get; init; }
    public DateOnly? To { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (From > To) problems.Add(nameof(To), "must not be before from");
    }
}

/// <summary>A run of a book's entries, oldest first, read a page at a time as it is written out.</summary>
/// <param name="Before">The entry before the first, whose balances the run opens with.</param>
public sealed record LedgerExport(string Name, Currency Currency, Mode Mode, Entry? Before, IAsyncEnumerable<Entry> Entries);
