using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class ReserveRoutes
{
    public static void Map(RouteGroupBuilder reserves)
    {
        reserves.MapGet("/balance/", (Call call, Query<EntityQuery> query, LedgerReports statements) =>
            statements.ReserveAsync(call.Realm, query.Value.EntityId).Ok())
            .RequireScope(Scope.LedgerRead).Named("getReserve", "Get an entity's reserve with its holds");
        reserves.MapPost("/chargeback/", (Call call, Body<NewChargeback> body, ChargebackActions chargebacks) =>
            chargebacks.RecordAsync(call.Caller, body.Value).Created())
            .RequireScope(Scope.SettlementsWrite).Named("createChargeback", "Record a chargeback");
    }
}
