using Microsoft.AspNetCore.Http;

namespace Finova.Functions.Exports;

internal static class LedgerDownload
{
    public static IResult Of(LedgerExport ledger, ExportFormat? format)
    {
        var name = $"{ledger.Entity.Id}-{ledger.Mode.Name()}";
        return format == ExportFormat.Hledger
            ? Results.Stream(output => LedgerJournal.WriteAsync(output, ledger), "text/plain; charset=utf-8", $"{name}.journal")
            : Results.Stream(output => LedgerCsv.WriteAsync(output, ledger), "text/csv; charset=utf-8", $"{name}.csv");
    }
}
