using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Operations;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class LedgerRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/balances/", (Call call, Query<EntityQuery> query, LedgerReports reports) =>
            reports.BalanceAsync(call.Realm, query.Value.EntityId).Ok())
            .RequireScope(Scope.LedgerRead).Named("getBalance", "Get an entity's balances");
        v1.MapGet("/accounts/", (Call call, CurrencyBalances balances) => balances.ListAsync(call.Realm).Ok())
            .RequireScope(Scope.LedgerRead).Named("listAccountBalances", "List the balances of all entities together, by currency");
        v1.MapGet("/accounts/{currency}/", (Call call, Id<Currency> currency, CurrencyBalances balances) =>
                balances.GetAsync(call.Realm, currency.Value).Ok())
            .RequireScope(Scope.LedgerRead).Named("getAccountBalance", "Get the balances of all entities together, in one currency");
        v1.MapGet("/ledger/", (Call call, Query<LedgerQuery> query, LedgerReports reports) =>
            reports.LedgerAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.LedgerRead).Named("listLedgerEntries", "List an entity's ledger entries");
        v1.MapGet("/ledger/export/", ExportAsync)
            .RequireScope(Scope.LedgerRead).Named("exportLedger", "Download an entity's ledger as CSV, xlsx or an hledger journal")
            .Produces<string>(200, CsvTable.MediaType, XlsxTable.MediaType, "text/plain");
        v1.MapGet("/statements/", (Call call, Query<StatementQuery> query, Statements statements) =>
                statements.GetAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.LedgerRead).Named("getStatement", "Get what Finova owed an entity over some days, and why that changed");
        v1.MapGet("/statements/export/", ExportStatementAsync)
            .RequireScope(Scope.LedgerRead).Named("exportStatement", "Download a statement's lines as CSV or xlsx").ProducesTable();
    }

    private static async Task<IResult> ExportAsync(Call call, Query<ExportQuery> query, LedgerReports reports) =>
        (await reports.ExportAsync(call.Realm, query.Value)).IsOk(out var ledger, out var refusal)
            ? Downloads.Ledger(ledger, query.Value.Format)
            : new Refused(refusal);

    private static async Task<IResult> ExportStatementAsync(
        Call call, Query<StatementQuery> query, Query<FormatQuery> file, Statements statements) =>
        (await statements.PeriodAsync(call.Realm, query.Value)).IsOk(out var period, out var refusal)
            ? StatementDownloads.Statement(statements, period, file.Value.Format)
            : new Refused(refusal);
}
