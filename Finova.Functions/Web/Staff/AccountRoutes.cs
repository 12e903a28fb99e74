using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Finova.Functions.Web.Dashboard;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>An account's terms and users, and stopping it. The staff's own team is managed like an account's.</summary>
internal static class AccountRoutes
{
    private const string One = "/accounts/{account}";

    public static void Map(IEndpointRouteBuilder staff)
    {
        var (admin, finance) = (Access.With(StaffRole.Admin), Access.With(StaffRole.Finance));
        staff.MapScreen<AccountsScreen>("/", Access.Staff);
        staff.MapAlone<AccountsScreen>("/accounts", admin, visit => visit
            .SubmitAsync(async (Naming form) =>
                (Result<Account>)await visit.Get<AccountActions>().OpenAsync(form.Name, Terms.Default, visit.Operation))
            .Then(account => new Outcome($"/staff/accounts/{account.Id}", "The account is open. Add its first owner below.")));
        staff.MapScreen<AccountScreen>(One, Access.Staff);
        staff.MapAlone<AccountScreen>($"{One}/rename", admin, visit =>
            visit.SubmitAsync((Naming form) => visit.Get<AccountActions>().RenameAsync(IdOf(visit), form.Name, visit.Operation))
                .Then(Back(visit), "The account is renamed."));
        staff.MapAlone<AccountScreen>($"{One}/terms", finance, visit =>
            visit.SubmitAsync((Floors form) => visit.Get<AccountActions>().SetFloorsAsync(IdOf(visit), form.Terms, visit.Operation))
                .Then(Back(visit), "The terms are saved."));
        staff.MapAlone<AccountScreen>($"{One}/budgets", finance, visit =>
            visit.SubmitAsync((Allowances form) => visit.Get<AccountActions>().SetBudgetsAsync(IdOf(visit), form.Budgets, visit.Operation))
                .Then(Back(visit), "The budgets are saved."));
        staff.MapAction<AccountScreen>($"{One}/chargebacks/{{id}}/reverse", StaffRole.Finance,
            visit => visit.ActionAsync((Reversal form) =>
                new ReverseChargeback(new Realm(IdOf(visit), visit.Mode), visit.Id<ObjectId>(), form.Reason)),
            visit => new(Back(visit), "The chargeback is reversed."));
        staff.MapVisit(HttpMethods.Get, $"{One}/documents/{{document}}", Access.Staff, visit =>
            PageMapping.SendDocumentAsync(visit, IdOf(visit)));
        MapUsers(staff);
        MapStopping(staff);
    }

    internal static async Task<AccountId> AccountOfAsync(Visit visit) => Visit.Take<AccountId>(
        visit.Route("account") == AccountId.Platform.Value ? AccountId.Platform
        : await visit.Get<AccountActions>().FindAsync(IdOf(visit)) is { } account ? account.Id
        : Refusal.NotFound("account"));

    internal static AccountId IdOf(Visit visit) => visit.Id<AccountId>("account");

    internal static string Back(Visit visit) => $"/staff/accounts/{Uri.EscapeDataString(visit.Route("account"))}";

    private static void MapUsers(IEndpointRouteBuilder staff)
    {
        staff.MapAction<AccountScreen>($"{One}/users", StaffRole.Admin, async visit =>
        {
            var account = await AccountOfAsync(visit);
            return await visit.ActionAsync((NewUser form) => new AddUser(account, form.Email, form.Rights(), Hash(visit, form)));
        }, visit => new(Back(visit), "They can now sign in."));
        staff.MapAction<AccountScreen>($"{One}/users/{{id}}/reset", StaffRole.Admin, async visit =>
        {
            var user = await UserOfAsync(visit);
            return await visit.ActionAsync((UserReset form) =>
                new ResetUser(user.Account, user.Id, Hash(visit, form), form.ForgetPhone == true));
        }, visit => new(Back(visit), "They are reset, and signed out."));
        staff.MapAction<AccountScreen>($"{One}/users/{{id}}/role", StaffRole.Admin, async visit =>
        {
            var user = await UserOfAsync(visit);
            return await visit.ActionAsync((RightsChoice form) => new SetRights(user.Account, user.Id, form.Rights()));
        }, visit => new(Back(visit), "Their role is changed."));
        staff.MapAlone<AccountScreen>($"{One}/users/{{id}}/remove", Access.With(StaffRole.Admin),
            async visit => await TeamRoutes.RemoveAsync(visit, await AccountOfAsync(visit), Back(visit)),
            new("Remove this user?", "They are signed out at once. Adding anyone again takes two of you.")
            {
                DescribeAsync = async visit => await TeamRoutes.DescribeRemovalAsync(visit, await AccountOfAsync(visit)),
            });

        static string Hash(Visit visit, PasswordFields form) => visit.Get<IPasswordHashes>().Hash(form.Password);

        static async Task<User> UserOfAsync(Visit visit) =>
            Visit.Take(await visit.Get<UserActions>().FindAsync(await AccountOfAsync(visit), visit.Route("id")));
    }

    private static void MapStopping(IEndpointRouteBuilder staff)
    {
        staff.MapAlone<AccountScreen>($"{One}/pause", Access.ActingStaff, visit =>
            visit.SubmitAsync((NewPause form) => visit.Get<SuspensionActions>().PauseAsync(IdOf(visit), form, visit.Operation))
                .Then(Back(visit), "It is paused."));
        staff.MapAlone<AccountScreen>($"{One}/close", Access.ActingStaff, visit =>
            visit.SubmitAsync((NewPause form) => visit.Get<SuspensionActions>().CloseAsync(IdOf(visit), form, visit.Operation))
                .Then(Back(visit), "It is closed."),
            new("Close it?", "Opening it again takes two of you.")
            {
                DescribeAsync = async visit => visit.Typed["entity_id"].ToString() is not "" and var entity
                    ? $"{entity}, of {await NameAsync(visit)}, takes in and pays out nothing more."
                    : $"{await NameAsync(visit)} takes in and pays out nothing more, and all of its keys are revoked.",
            });
        staff.MapAlone<AccountScreen>($"{One}/revoke-keys", Access.ActingStaff, async visit =>
            new Outcome(Back(visit),
                $"{Show.Count(await visit.Get<KeyActions>().RevokeAllAsync(await AccountOfAsync(visit), visit.Operation), "key")} "
                + "revoked."),
            new("Revoke every key?", "Whatever uses them stops working, and they cannot be restored.")
            {
                DescribeAsync = async visit =>
                    $"{await NameAsync(visit)} loses {Show.Count((await visit.Get<KeyActions>().ActiveAsync(IdOf(visit))).Count, "key")}.",
            });
        staff.MapAction<AccountScreen>($"{One}/resume", StaffRole.Compliance,
            visit => visit.ActionAsync((Resumption form) => new LiftPause(IdOf(visit), form.EntityId)), visit =>
                new(Back(visit), "The pause is lifted."));

        static async Task<string?> NameAsync(Visit visit) =>
            (await visit.Get<AccountActions>().FindAsync(await AccountOfAsync(visit)))?.Name;
    }

    private sealed class Naming : Request
    {
        public required string Name { get; init; }
    }

    private sealed class Resumption : Request
    {
        public MerchantId? EntityId { get; init; }
    }

    private sealed class Floors : Request
    {
        public required Percent FeePercent { get; init; }

        public required Amount FeeFixed { get; init; }

        public required Percent ReservePercent { get; init; }

        [Range(0, 365)] public required int ReserveDays { get; init; }

        internal Terms Terms => new(FeePercent, FeeFixed, ReservePercent, ReserveDays);
    }

    private sealed class Allowances : Request
    {
        public required int Sms { get; init; }

        public required int Entities { get; init; }

        public required int Apps { get; init; }

        public required int TestNumbers { get; init; }

        internal DailyBudgets Budgets => new(Sms, Entities, Apps, TestNumbers);
    }
}
