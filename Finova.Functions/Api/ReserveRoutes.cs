using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class ReserveRoutes
{
    public static void Map(RouteGroupBuilder v1)
    {
        v1.MapGet("/reserves/balance/", (Call call, Query<EntityQuery> query, LedgerReports statements) =>
            statements.ReserveAsync(call.Realm, query.Value.EntityId).Ok())
            .RequireScope(Scope.LedgerRead).Named("getReserve", "Get an entity's reserve with its holds");
        v1.MapPost("/reserves/chargeback/", (Call call, Body<NewChargeback> body, ChargebackActions chargebacks) =>
            chargebacks.RecordAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.SettlementsWrite).Named("createChargeback", "Record a chargeback");

        v1.MapGet("/chargebacks/", (Call call, Query<ChargebackQuery> query, ChargebackFinder chargebacks) =>
            chargebacks.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.LedgerRead).Named("listChargebacks", "List chargebacks");
    }
}
