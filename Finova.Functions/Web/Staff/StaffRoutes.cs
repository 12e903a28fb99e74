using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>Accounts, their users and terms, and KYC. Each action has its own path, which is what the audit log records.</summary>
internal static class StaffRoutes
{
    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<AccountsScreen>("/", Access.Staff);
        staff.MapForm<AccountsScreen>("/accounts", Access.Staff, visit => visit
            .SubmitAsync(async (NewAccount form) =>
                (Result<Account>)await visit.Get<AccountActions>().OpenAsync(form.Name, Terms.Default, visit.Operation))
            .Then(account => new Outcome($"/staff/accounts/{account.Id}", "The account is open. Add its first owner below.")));
        staff.MapScreen<AccountScreen>("/accounts/{account}", Access.Staff);
        staff.MapForm<AccountScreen>("/accounts/{account}/terms", Access.Staff, async visit =>
            await visit.SubmitAsync(
                (Floors form) => visit.Get<AccountActions>().SetFloorsAsync(visit.Id<AccountId>("account"), form.Terms))
                .Then(Back(visit), "The terms are saved."));
        staff.MapForm<AccountScreen>("/accounts/{account}/users", Access.Staff, async visit =>
        {
            var account = await AccountOfAsync(visit);
            return await visit.SubmitAsync((NewUser form) => visit.Get<UserActions>().AddAsync(account, form, visit.Operation))
                .Then(Back(visit), "They can now sign in.");
        });
        staff.MapForm<AccountScreen>("/accounts/{account}/users/{id}/reset", Access.Staff, async visit =>
        {
            var account = await AccountOfAsync(visit);
            return await visit.SubmitAsync((UserReset form) => visit.Get<UserActions>().ResetAsync(account, visit.Route("id"), form))
                .Then(Back(visit), "They are reset, and signed out.");
        });
        staff.MapForm<AccountScreen>("/accounts/{account}/users/{id}/remove", Access.Staff, async visit =>
            await visit.Get<UserActions>().RemoveAsync(visit.User, await AccountOfAsync(visit), visit.Route("id"))
                .Then(Back(visit), "They are removed."));
        staff.MapForm<AccountScreen>("/accounts/{account}/chargebacks/{id}/reverse", Access.Staff, async visit =>
        {
            var caller = visit.Caller with { Realm = new Realm(await AccountOfAsync(visit), visit.Mode), Name = "Finova's staff" };
            return await visit.SubmitAsync((Reversal form) =>
                visit.Get<ChargebackActions>().UndoAsync(caller, visit.Id<ObjectId>(), form.Reason))
                .Then(Back(visit), "The chargeback is reversed.");
        }, confirm: new("Reverse this chargeback?", "The entity gets the money back, and can have it paid out."));
        staff.MapVisit(HttpMethods.Get, "/accounts/{account}/documents/{document}", Access.Staff, visit =>
            SiteRoutes.SendDocumentAsync(visit, visit.Id<AccountId>("account")));
        MapKyc(staff);

        staff.MapScreen<NumbersScreen>("/numbers", Access.Staff);
        staff.MapForm<NumbersScreen>("/numbers", Access.Staff, async visit =>
            NumberRange.ParseList(visit.Typed["range"].ToString().Replace(" ", "")).IsOk(out var ranges, out _) && ranges is [var range]
                ? await visit.Get<NumberSupply>().AddAsync(range).Then("/staff/numbers", "The range is added.")
                : Refusal.BadField("range", "must be two numbers of seven digits, like 6360000-6369999"));
        staff.MapScreen<TrialBalanceScreen>("/trial-balance", Access.Staff);
        staff.MapScreen<AuditScreen>("/audit", Access.Staff);
    }

    /// <summary>The staff's own team is managed like an account's.</summary>
    internal static async Task<AccountId> AccountOfAsync(Visit visit) => Visit.Take<AccountId>(
        visit.Route("account") == AccountId.Platform.Value ? AccountId.Platform
        : await visit.Get<AccountActions>().FindAsync(visit.Id<AccountId>("account")) is { } account ? account.Id
        : Refusal.NotFound("account"));

    private static void MapKyc(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<KycQueueScreen>("/kyc", Access.Staff);
        staff.MapScreen<KycReviewScreen>("/kyc/{account}/{id}", Access.Staff);
        staff.MapForm<KycReviewScreen>("/kyc/{account}/{id}/approve", Access.Staff, visit =>
            visit.SubmitAsync((Approval form) => DecideAsync(visit, KycStatus.Approved, null, form))
                .Then("/staff/kyc", "The entity is approved."));
        staff.MapForm<KycReviewScreen>("/kyc/{account}/{id}/reject", Access.Staff, visit =>
            visit.SubmitAsync((Rejection form) => DecideAsync(visit, KycStatus.Rejected, form.Reason, form))
                .Then("/staff/kyc", "The entity is rejected."));
        staff.MapForm<KycReviewScreen>("/kyc/{account}/{id}/tick/{subject:regex(^(company|entity)$)}/{item}", Access.Staff, async visit =>
            await visit.Get<KycFileActions>().TickAsync(await AccountOfAsync(visit), visit.Route("subject") == "company"
                ? null
                : visit.Id<MerchantId>(), visit.Route("item"), visit.Typed["ticked"] == "true")
                .Then(_ => new Outcome($"/staff/kyc/{visit.Id<AccountId>("account")}/{visit.Id<MerchantId>()}")));
    }

    private static Task<Result<Entity>> DecideAsync(Visit visit, KycStatus status, string? reason, Approval shown) =>
        visit.Get<KycReviewActions>()
            .DecideAsync(visit.Id<AccountId>("account"), visit.Id<MerchantId>(), status, reason, shown.FactsRevision);

    internal static string Back(Visit visit) => $"/staff/accounts/{Uri.EscapeDataString(visit.Route("account"))}";

    private class Approval : Request
    {
        public required int FactsRevision { get; init; }
    }

    private sealed class Rejection : Approval
    {
        [MaxLength(500)] public required string Reason { get; init; }
    }

    private sealed class NewAccount : Request
    {
        public required string Name { get; init; }
    }

    private sealed class Floors : Request
    {
        public required Percent FeePercent { get; init; }
        public required Amount FeeFixed { get; init; }
        public required Percent ReservePercent { get; init; }
        [Range(0, 365)] public required int ReserveDays { get; init; }

        internal Terms Terms => new(FeePercent, FeeFixed, ReservePercent, ReserveDays);
    }
}
