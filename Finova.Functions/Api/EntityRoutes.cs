using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Finova.Functions.Http;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

internal static class EntityRoutes
{
    public static void Map(RouteGroupBuilder entities)
    {
        entities.MapPost("/", (Call call, Id<MerchantId> app_id, Body<NewEntity> body, EntityActions registry) =>
                registry.CreateAsync(call.Caller, app_id.Value, body.Value).Created())
            .RequireScope(Scope.EntitiesWrite).Named("createEntity", "Create an entity, whose KYC starts as pending");
        entities.MapGet("/", (Call call, Id<MerchantId> app_id, Query<PageQuery> query, EntityActions registry) =>
                registry.ListAsync(call.Realm, app_id.Value, query.Value).Ok())
            .RequireScope(Scope.EntitiesRead).Named("listEntities", "List an app's entities");
        entities.MapGet("/{entity_id}/", (Call call, Id<MerchantId> app_id, Id<MerchantId> entity_id, EntityActions registry) =>
                registry.GetAsync(call.Caller, app_id.Value, entity_id.Value).Ok())
            .RequireScope(Scope.EntitiesRead).Named("getEntity", "Get an entity");
        entities.MapPatch("/{entity_id}/",
            (Call call, Id<MerchantId> app_id, Id<MerchantId> entity_id, Body<EntityChanges> body, EntityActions registry) =>
                registry.UpdateAsync(call.Caller, app_id.Value, entity_id.Value, body.Value).Ok())
            .RequireScope(Scope.EntitiesWrite)
            .Named("updateEntity", "Change an entity; a new name, destination or legal fact goes back to review");
        entities.MapPost("/{entity_id}/fiscal-device/",
                (Call call, Id<MerchantId> app_id, Id<MerchantId> entity_id, Body<NewFiscalDevice> body, FiscalDeviceActions devices) =>
                    devices.RegisterAsync(call.Caller, app_id.Value, entity_id.Value, body.Value).Created())
            .RequireScope(Scope.EntitiesWrite).Named("registerFiscalDevice", "Register an entity with TRA, or renew its certificate");
        entities.MapGet(
            "/{entity_id}/fiscal-device/", (Call call, Id<MerchantId> app_id, Id<MerchantId> entity_id, FiscalDeviceActions devices) =>
                devices.GetAsync(call.Realm, app_id.Value, entity_id.Value).Ok())
            .RequireScope(Scope.EntitiesRead).Named("getFiscalDevice", "Get an entity's TRA registration");
    }
}
