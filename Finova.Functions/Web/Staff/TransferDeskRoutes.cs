using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Staff.AccountRoutes;

namespace Finova.Functions.Web.Staff;

/// <summary>What staff decide about transfers: which accounts may make them, which senders may fund them, and the rates.</summary>
internal static class TransferDeskRoutes
{
    private const string Senders = "/staff/senders", Rates = "/staff/rates";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapAction<AccountScreen>("/accounts/{account}/transfers/enable", StaffRole.Compliance,
            visit => visit.ActionAsync((Allowance form) =>
                new AllowTransfers(IdOf(visit), new TransferTerms(form.DailyLimit, form.WaivesSenderKyc))),
            visit => new(Back(visit), "Live transfers are enabled on these terms."));
        staff.MapAlone<AccountScreen>("/accounts/{account}/transfers/disable", Access.ActingStaff, visit =>
            visit.Get<AccountActions>().SetTransfersAsync(IdOf(visit), null, visit.Operation)
                .Then(Back(visit), "Live transfers are disabled. Those already made go on."));

        staff.MapScreen<SenderQueueScreen>("/senders", Access.Staff);
        staff.MapScreen<SenderReviewScreen>("/senders/{account}/{id}", Access.Staff);
        staff.MapAction<SenderReviewScreen>("/senders/{account}/{id}/approve", StaffRole.Compliance,
            visit => visit.ActionAsync((Approval form) => new ApproveSender(IdOf(visit), visit.Id<ObjectId>(), form.IdentityRevision)),
            _ => new(Senders, "The sender is approved."));
        staff.MapAlone<SenderReviewScreen>("/senders/{account}/{id}/reject", Access.With(StaffRole.Compliance), visit =>
            visit.SubmitAsync((Rejection form) => visit.Get<SenderReviewActions>()
                .DecideAsync(LiveRealm(visit), visit.Id<ObjectId>(), KycStatus.Rejected, form.Reason, form.IdentityRevision,
                    visit.Operation))
                .Then(Senders, "The sender is rejected."));

        staff.MapScreen<RatesScreen>("/rates", Access.Staff);
        staff.MapAction<RatesScreen>("/rates", StaffRole.Finance, visit => visit.ActionAsync((NewRate form) => new SetRate(form.Rate())),
            _ => new(Rates, "The rate is set."));
        staff.MapAlone<RatesScreen>("/rates/{from}/{to}/remove", Access.With(StaffRole.Finance), visit =>
            visit.Get<RateTable>().RemoveAsync(visit.Id<Currency>("from"), visit.Id<Currency>("to"), visit.Operation)
                .Then(Rates, "The rate is removed."));
    }

    /// <summary>Only live senders are reviewed, wherever the switch stands.</summary>
    internal static Realm LiveRealm(Visit visit) => new(visit.Id<AccountId>("account"), Mode.Live);

    private sealed class Allowance : Request
    {
        public required Amount DailyLimit { get; init; }
        public bool WaivesSenderKyc { get; init; }
    }

    private class Approval : Request
    {
        public required int IdentityRevision { get; init; }
    }

    private sealed class Rejection : Approval
    {
        [MaxLength(500)] public required string Reason { get; init; }
    }
}
