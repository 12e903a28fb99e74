using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Routing;
using static Finova.Functions.Web.Staff.AccountRoutes;

namespace Finova.Functions.Web.Staff;

/// <summary>KYC, number ranges and the logs. Each action has its own path, which is what the audit log records.</summary>
internal static class StaffRoutes
{
    private const string Kyc = "/staff/kyc", Review = "/kyc/{account}/{id}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        MapKyc(staff);
        staff.MapScreen<NumbersScreen>("/numbers", Access.Staff);
        staff.MapAlone<NumbersScreen>("/numbers", Access.With(StaffRole.Admin), async visit =>
            NumberRange.ParseList(visit.Typed["range"].ToString().Replace(" ", "")).IsOk(out var ranges, out _) && ranges is [var range]
                ? await visit.Get<NumberSupply>().AddAsync(range).Then("/staff/numbers", "The range is added.")
                : Refusal.BadField("range", "must be two numbers of seven digits, like 6360000-6369999"),
            confirm: new("Add this range?", "It cannot be removed. Money paid to a number that is not yours goes to someone else.")
            {
                DescribeAsync = visit => Task.FromResult($"Live Lipa Numbers will be issued from {visit.Typed["range"]}."),
            });
        staff.MapScreen<TrialBalanceScreen>("/trial-balance", Access.Staff);
        staff.MapScreen<AuditScreen>("/audit", Access.Staff);
    }

    private static void MapKyc(IEndpointRouteBuilder staff)
    {
        var compliance = Access.With(StaffRole.Compliance);
        staff.MapScreen<KycQueueScreen>("/kyc", Access.Staff);
        staff.MapScreen<KycReviewScreen>(Review, Access.Staff);
        staff.MapAction<KycReviewScreen>($"{Review}/approve", StaffRole.Compliance,
            visit => visit.ActionAsync((Shown form) => new ApproveEntity(IdOf(visit), visit.Id<MerchantId>(), form.FactsRevision)),
            _ => new(Kyc, "The entity is approved."));
        staff.MapAlone<KycReviewScreen>($"{Review}/reject", compliance, visit =>
            visit.SubmitAsync((Rejection form) => visit.Get<KycReviewActions>()
            .DecideAsync(IdOf(visit), visit.Id<MerchantId>(), KycStatus.Rejected, visit.Operation, form.Reason, form.FactsRevision))
            .Then(Kyc, "The entity is rejected."));
        staff.MapAlone<KycReviewScreen>($"{Review}/tick/{{subject:regex(^(company|entity)$)}}/{{item}}", compliance, async visit =>
            await visit.Get<KycFileActions>().TickAsync(
                await AccountOfAsync(visit), visit.Route("subject") == "company" ? null : visit.Id<MerchantId>(), visit.Route("item"),
                visit.Typed["ticked"] == "true").Then(_ => new Outcome($"{Kyc}/{IdOf(visit)}/{visit.Id<MerchantId>()}")));
        staff.MapAlone<KycQueueScreen>("/kyc/{account}/company/reviewed", compliance, visit =>
            visit.SubmitAsync((CompanyReview form) => visit.Get<KycReviewActions>().NoteCompanyReviewedAsync(IdOf(visit), form.Since))
                .Then(Kyc, "The company's documents are marked as reviewed."));
    }

    private class Shown : Request
    {
        public required int FactsRevision { get; init; }
    }

    private sealed class Rejection : Shown
    {
        [MaxLength(500)] public required string Reason { get; init; }
    }

    private sealed class CompanyReview : Request
    {
        public required DateTimeOffset Since { get; init; }
    }
}
