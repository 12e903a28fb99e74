using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Products;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>What staff decide about transfers: which accounts may make them, which senders may fund them, and the rates.</summary>
internal static class TransferDeskRoutes
{
    private const string Senders = "/staff/senders", Rates = "/staff/rates";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapForm<AccountScreen>("/accounts/{account}/transfers/enable", Access.Staff, visit =>
            visit.SubmitAsync((Allowance form) => AllowAsync(visit, new TransferTerms(form.DailyLimit, form.WaivesSenderKyc)))
                .Then(StaffRoutes.Back(visit), "Live transfers are enabled on these terms."));
        staff.MapForm<AccountScreen>("/accounts/{account}/transfers/disable", Access.Staff, visit =>
            AllowAsync(visit, null).Then(StaffRoutes.Back(visit), "Live transfers are disabled. Those already made go on."));

        staff.MapScreen<SenderQueueScreen>("/senders", Access.Staff);
        staff.MapScreen<SenderReviewScreen>("/senders/{account}/{id}", Access.Staff);
        staff.MapForm<SenderReviewScreen>("/senders/{account}/{id}/approve", Access.Staff, visit =>
            visit.SubmitAsync((Approval form) => DecideAsync(visit, KycStatus.Approved, null, form))
                .Then(Senders, "The sender is approved."));
        staff.MapForm<SenderReviewScreen>("/senders/{account}/{id}/reject", Access.Staff, visit =>
            visit.SubmitAsync((Rejection form) => DecideAsync(visit, KycStatus.Rejected, form.Reason, form))
                .Then(Senders, "The sender is rejected."));

        staff.MapScreen<RatesScreen>("/rates", Access.Staff);
        staff.MapForm<RatesScreen>("/rates", Access.Staff, visit =>
            visit.SubmitAsync((NewRate form) => visit.Get<RateTable>().SetAsync(form, visit.User.Email.Value))
                .Then(Rates, "The rate is set."));
        staff.MapForm<RatesScreen>("/rates/{from}/{to}/remove", Access.Staff, visit =>
            visit.Get<RateTable>().RemoveAsync(visit.Id<Currency>("from"), visit.Id<Currency>("to")).Then(Rates, "The rate is removed."));
    }

    /// <summary>Only live senders are reviewed, wherever the switch stands.</summary>
    internal static Realm LiveRealm(Visit visit) => new(visit.Id<AccountId>("account"), Mode.Live);

    private static Task<Result<Account>> AllowAsync(Visit visit, TransferTerms? terms) =>
        visit.Get<AccountActions>().SetTransfersAsync(visit.Id<AccountId>("account"), terms);

    private static Task<Result<Customer>> DecideAsync(Visit visit, KycStatus status, string? reason, Approval shown) =>
        visit.Get<SenderReviewActions>().DecideAsync(LiveRealm(visit), visit.Id<ObjectId>(), status, reason, shown.IdentityRevision);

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
