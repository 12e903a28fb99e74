using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class TillAliasRoutes
{
    public static void Map(RouteGroupBuilder aliases)
    {
        aliases.MapPost(
            "/", (Call call, Body<NewTillAlias> body, BillActions issuer) => issuer.IssueAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.TillAliasCreate).Named("createTillAlias", "Issue a Lipa Number");
        aliases.MapGet("/", (Call call, Query<TillAliasQuery> query, BillFinder bills) => bills.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.TillAliasRead).Named("listTillAliases", "List Lipa Numbers");
        aliases.MapGet("/export/", (Call call, WholeList<TillAliasQuery> query, Query<FormatQuery> file, BillFinder bills) =>
                Downloads.Bills(bills, call.Realm, query.Value, file.Value.Format))
            .RequireScope(Scope.TillAliasRead).Named("exportTillAliases", "Download Lipa Numbers as CSV or xlsx").ProducesTable();
        aliases.MapGet("/{alias}/", (Call call, Id<LipaNumber> alias, BillFinder bills) => bills.GetAsync(call.Realm, alias.Value).Ok())
            .RequireScope(Scope.TillAliasRead).Named("getTillAlias", "Get a Lipa Number");
        aliases.MapGet("/{alias}/qr.png", (Call call, Id<LipaNumber> alias, BillFinder bills) =>
                DrawAsync(bills.GetAsync(call.Realm, alias.Value), qr => Results.Bytes(QrImages.Png(qr), "image/png")))
            .RequireScope(Scope.TillAliasRead).Named("getTillAliasQrPng", "Draw a Lipa Number's TANQR code as PNG")
            .Produces<byte[]>(200, "image/png");
        aliases.MapGet("/{alias}/qr.svg", (Call call, Id<LipaNumber> alias, BillFinder bills) =>
                DrawAsync(bills.GetAsync(call.Realm, alias.Value), qr => Results.Text(QrImages.Svg(qr), "image/svg+xml")))
            .RequireScope(Scope.TillAliasRead).Named("getTillAliasQrSvg", "Draw a Lipa Number's TANQR code as SVG")
            .Produces<string>(200, "image/svg+xml");
        aliases.MapPatch("/{alias}/", (Call call, Id<LipaNumber> alias, Body<TillAliasChanges> body, BillChangeActions bills) =>
                bills.UpdateAsync(call.Caller, alias.Value, body.Value).Ok())
            .RequireScope(Scope.TillAliasCreate).Named("updateTillAlias", "Change a Lipa Number's amount, words or last day");

        aliases.MapPost("/{alias}/reactivate/", (Call call, Id<LipaNumber> alias, Body<NoFields> _, BillChangeActions bills) =>
                bills.ReactivateAsync(call.Caller, alias.Value).Ok())
            .RequireScope(Scope.TillAliasCreate).Named("reactivateTillAlias", "Open a closed Lipa Number again");

        aliases.MapPost("/{alias}/deactivate/", (Call call, Id<LipaNumber> alias, Body<NoFields> _, BillChangeActions bills) =>
                bills.DeactivateAsync(call.Caller, alias.Value).Ok())
            .RequireScope(Scope.TillAliasCreate).Named("deactivateTillAlias", "Close a Lipa Number");
    }

    private static async Task<IResult> DrawAsync(Task<Result<TillAliasReply>> found, Func<string, IResult> draw) =>
        (await found).IsOk(out var reply, out var refusal) ? draw(reply.TillAlias.Qr) : new Refused(refusal);
}
