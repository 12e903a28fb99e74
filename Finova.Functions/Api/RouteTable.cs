using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Functions.Adapters;
using Finova.Functions.Http;
using Finova.Functions.OpenApi;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Api;

public static class RouteTable
{
    public static void Map(IEndpointRouteBuilder root)
    {
        var routes = root.MapGroup("").AddEndpointFilter(Argument.RefuseBadAsync);
        KeyRoutes.Map(routes.MapGroup("/v1/api-keys").WithTags("API keys"));
        routes.MapGet("/v1/activity/", (Call call, Query<ActivityQuery> query, ActivityLog log) =>
            log.ListAsync(call.Realm, query.Value).Ok())
            .RequireScope(Scope.ActivityRead).Named("listActivity", "List who changed keys, apps, entities, the team and terms")
            .WithTags("Activity");
        AppRoutes.Map(routes.MapGroup("/v1/apps").WithTags("Apps"));
        EntityRoutes.Map(routes.MapGroup("/v1/apps/{app_id}/entities").WithTags("Entities"));
        TillAliasRoutes.Map(routes.MapGroup("/v1/till-aliases").WithTags("Lipa Numbers"));
        ImportRoutes.Map(routes.MapGroup("/v1/imports").WithTags("Imports"));
        PaymentRoutes.Map(routes.MapGroup("/v1").WithTags("Payments"));
        PaymentRequestRoutes.Map(routes.MapGroup("/v1/payment-requests").WithTags("Payment requests"));
        InvoiceRoutes.Map(routes.MapGroup("/v1/invoices").WithTags("Invoices"));
        SubscriptionRoutes.Map(routes.MapGroup("/v1/subscriptions").WithTags("Subscriptions"));
        CustomerRoutes.Map(routes.MapGroup("/v1/customers").WithTags("Customers"));
        PayerRoutes.Map(routes.MapGroup("/v1").WithTags("Who owes"));
        TransferRoutes.Map(routes.MapGroup("/v1").WithTags("Transfers"));
        WebhookRoutes.Map(routes.MapGroup("/v1/webhooks").WithTags("Webhook log"));
        EndpointRoutes.Map(routes.MapGroup("/v1").WithTags("Webhook endpoints"));
        LedgerRoutes.Map(routes.MapGroup("/v1").WithTags("Ledger"));
        SettlementRoutes.Map(routes.MapGroup("/v1/settlements").WithTags("Settlements"));
        ReserveRoutes.Map(routes.MapGroup("/v1").WithTags("Settlements"));
        RefundRoutes.Map(routes.MapGroup("/v1/refunds").WithTags("Refunds"));
        SettlementCallbackRoutes.Map(routes.MapGroup("").WithTags("Inbound"));
        TipsRoutes.Map(routes.MapGroup("/webhooks/tips").WithTags("Inbound"));
        FlutterwaveRoutes.Map(routes.MapGroup("").WithTags("Inbound"));
        StatusRoutes.Map(routes.MapGroup("").WithTags("Status"));
        routes.MapGet("/openapi.json", (ApiDocument document) => document.ServeAsync()).ExcludeFromDescription();
        ReferencePage.Map(root);
    }

    /// <summary>Gives a route its operation id and its summary in the OpenAPI document.</summary>
    public static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string operationId, string summary) =>
        route.WithName(operationId).WithSummary(summary);
}
