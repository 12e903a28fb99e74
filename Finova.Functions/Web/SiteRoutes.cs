using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Functions.Web.Billing;
using Finova.Functions.Web.Checkout;
using Finova.Functions.Web.Components;
using Finova.Functions.Web.Dashboard;
using Finova.Functions.Web.Login;
using Finova.Functions.Web.Staff;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Functions.Web;

/// <summary>
/// The pages that people use. A route that begins with <c>admin</c> would be the Functions host's, so staff are at <c>/staff/</c>.
/// </summary>
internal static class SiteRoutes
{
    private static readonly Refusal NoSuchPage = Refusal.NotFound("page");

    public static void Map(IEndpointRouteBuilder root)
    {
        Assets.Map(root);
        LoginRoutes.Map(root);
        MoneyRoutes.Map(root.MapGroup("/dashboard"));
        CorrectionRoutes.Map(root.MapGroup("/dashboard"));
        RequestRoutes.Map(root.MapGroup("/dashboard"));
        Pay.PayRoutes.Map(root);
        Owing.OwingRoutes.Map(root.MapGroup("/dashboard"));
        CheckoutRoutes.Map(root.MapGroup("/checkout"));
        BillingRoutes.Map(root.MapGroup("/dashboard"));
        Imports.ImportPages.Map(root.MapGroup("/dashboard"));
        Transfers.TransferPages.Map(root.MapGroup("/dashboard"));
        WebhookRoutes.Map(root.MapGroup("/dashboard/webhooks"));
        SetupRoutes.Map(root.MapGroup("/dashboard"));
        TeamRoutes.Map(root.MapGroup("/dashboard"));
        StaffRoutes.Map(root.MapGroup("/staff"));
        ApprovalRoutes.Map(root.MapGroup("/staff"));
        AccountRoutes.Map(root.MapGroup("/staff"));
        CaseRoutes.Map(root.MapGroup("/staff"));
        StuckPayoutRoutes.Map(root.MapGroup("/staff"));
        TransferDeskRoutes.Map(root.MapGroup("/staff"));
        ReconciliationRoutes.Map(root.MapGroup("/staff"));
        PositionRoutes.Map(root.MapGroup("/staff"));

        // Also what a form's own address shows when it is reloaded or bookmarked.
        foreach (var area in new[] { "/dashboard", "/staff" })
            root.MapVisit(HttpMethods.Get, area + "/{**unknown}", Access.SignedIn, visit => throw new PageRefusedException(NoSuchPage));
    }
}
