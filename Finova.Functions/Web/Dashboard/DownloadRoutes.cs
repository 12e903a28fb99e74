using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Products;
using Finova.Functions.Api;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The same files as the API gives.</summary>
internal static class DownloadRoutes
{
    public static void Map(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapVisit(HttpMethods.Get, "/payments/export", Access.Merchant, visit =>
            Downloads.Payments(visit.Get<PaymentFinder>(), visit.Realm, FiltersOf<PaymentQuery>(visit), FormatOf(visit))
                .ExecuteAsync(visit.Http));
        dashboard.MapVisit(HttpMethods.Get, "/lipa-numbers/export", Access.Merchant, visit =>
            Downloads.Bills(visit.Get<BillFinder>(), visit.Realm, FiltersOf<TillAliasQuery>(visit), FormatOf(visit))
                .ExecuteAsync(visit.Http));
        dashboard.MapVisit(HttpMethods.Get, "/invoices/export", Access.Merchant, visit =>
            Downloads.Invoices(visit.Get<InvoiceFinder>(), visit.Realm, FiltersOf<InvoiceQuery>(visit), FormatOf(visit))
                .ExecuteAsync(visit.Http));
        dashboard.MapVisit(HttpMethods.Get, "/export", Access.Merchant, async visit =>
        {
            var query = visit.Query<ExportQuery>();
            var ledger = Visit.Take(await visit.Get<LedgerReports>().ExportAsync(visit.Realm, query));
            await Downloads.Ledger(ledger, query.Format).ExecuteAsync(visit.Http);
        });
        dashboard.MapVisit(HttpMethods.Get, "/settlements/{id}/export", Access.Merchant, async visit =>
        {
            var batch = Visit.Take(
                await visit.Get<BatchLines>().ExportAsync(visit.Realm, visit.Id<ObjectId>(), FiltersOf<PageQuery>(visit)));
            await Downloads.Lines(batch, FormatOf(visit), withTotals: true).ExecuteAsync(visit.Http);
        });
        dashboard.MapVisit(HttpMethods.Get, "/settlements/export", Access.Merchant, async visit => await Visit.Take(
            await StatementDownloads.SettlementsAsync(visit.Get<PayoutFinder>(), visit.Realm, FiltersOf<PayoutQuery>(visit),
                FormatOf(visit)))
            .ExecuteAsync(visit.Http));
        dashboard.MapVisit(HttpMethods.Get, "/statements/export", Access.Merchant, async visit =>
        {
            var period = Visit.Take(await visit.Get<Statements>().PeriodAsync(visit.Realm, visit.Query<StatementQuery>()));
            await StatementDownloads.Statement(visit.Get<Statements>(), period, FormatOf(visit)).ExecuteAsync(visit.Http);
        });
        foreach (var format in Enum.GetValues<TableFormat>())
        {
            dashboard.MapVisit(
                HttpMethods.Get, $"/imports/{{id}}/result.{format.Name()}", Access.With(Scope.TillAliasCreate), async visit =>
                {
                    var import = Visit.Take(await visit.Get<ImportActions>().FindAsync(visit.Realm, visit.Id<ObjectId>()));
                    await Downloads.ImportResult(visit.Get<ImportParts>(), import, format).ExecuteAsync(visit.Http);
                });
        }
    }

    private static T FiltersOf<T>(Visit visit) where T : PageQuery => Visit.Take(WholeList.Read<T>(visit.Asked));

    private static TableFormat? FormatOf(Visit visit) => visit.Query<FormatQuery>().Format;
}
