using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class SettlementRoutes
{
    private const PayoutKind Kind = PayoutKind.Settlement;

    public static void Map(RouteGroupBuilder settlements)
    {
        settlements.MapPost(
            "/", (Call call, Body<NewSettlement> body, SettlementActions settling) =>
                settling.SettleNowAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.SettlementsWrite).Named("createSettlement", "Cut a batch now");
        settlements.MapGet("/", (Call call, Query<PayoutQuery> query, PayoutFinder payouts) =>
                payouts.ListAsync(call.Realm, Kind, query.Value).Ok(page => page.Map(SettlementView.Of)))
            .RequireScope(Scope.SettlementsRead).Named("listSettlements", "List batches");
        settlements.MapGet("/export/", ExportAsync)
            .RequireScope(Scope.SettlementsRead).Named("exportSettlements", "Download batches as CSV or xlsx").ProducesTable();
        settlements.MapGet("/{id}/", (Call call, Id<ObjectId> id, PayoutFinder payouts) =>
            payouts.FindAsync(call.Realm, Kind, id.Value).Ok(SettlementView.ReplyOf))
            .RequireScope(Scope.SettlementsRead).Named("getSettlement", "Get a batch with its attempts");
        settlements.MapGet("/{id}/lines/", (Call call, Id<ObjectId> id, Query<PageQuery> query, BatchLines lines) =>
            lines.ListAsync(call.Realm, id.Value, query.Value).Ok())
            .RequireScope(Scope.SettlementsRead).Named("listSettlementLines", "List a batch's ledger entries");
        settlements.MapGet("/{id}/lines/export/", ExportLinesAsync)
            .RequireScope(Scope.SettlementsRead).Named("exportSettlementLines", "Download a batch's lines as CSV or xlsx").ProducesTable();
        settlements.MapPost("/{id}/retry-submission/", (Call call, Id<ObjectId> id, Body<NoFields> _, PayoutActions actions) =>
                actions.RetryAsync(call.Caller, Kind, id.Value).Ok(SettlementView.ReplyOf))
            .RequireScope(Scope.SettlementsWrite).Named("retrySettlement", "Try a failed or unknown batch again");
        settlements.MapPost("/{id}/cancel/", (Call call, Id<ObjectId> id, Body<NoFields> _, PayoutActions actions) =>
                actions.CancelAsync(call.Caller, Kind, id.Value).Ok(SettlementView.ReplyOf))
            .RequireScope(Scope.SettlementsWrite).Named("cancelSettlement", "Return a failed batch's money to available");
    }

    private static async Task<IResult> ExportAsync(Call call, WholeList<PayoutQuery> query, Query<FormatQuery> file,
        PayoutFinder payouts) =>
        (await StatementDownloads.SettlementsAsync(payouts, call.Realm, query.Value, file.Value.Format))
            .IsOk(out var download, out var refusal)
            ? download
            : new Refused(refusal);

    private static async Task<IResult> ExportLinesAsync(
        Call call, Id<ObjectId> id, WholeList<PageQuery> query, Query<FormatQuery> file, Query<TotalsQuery> totals, BatchLines lines) =>
        (await lines.ExportAsync(call.Realm, id.Value, query.Value)).IsOk(out var batch, out var refusal)
            ? Downloads.Lines(batch, file.Value.Format, totals.Value.Totals == true)
            : new Refused(refusal);
}
