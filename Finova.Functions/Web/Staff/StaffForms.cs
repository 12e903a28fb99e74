using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>Marks a form whose action passes through <see cref="ApprovalActions"/>.</summary>
public sealed record ThroughApproval(StaffRole Role);

/// <summary>The two kinds of staff form. A test fails for any of the second kind that is not listed there with its reason.</summary>
internal static class StaffForms
{
    /// <summary>Shows the action's effect, and then either stores it for a second person or, if it needs none, does it.</summary>
    /// <param name="done">Where it leads if it needed nobody else.</param>
    public static void MapAction<TScreen>(
        this IEndpointRouteBuilder staff, string pattern, StaffRole role, Func<Visit, Task<Result<StaffAction>>> read,
        Func<Visit, Outcome> done)
        where TScreen : Screen
    {
        var confirm = Confirmation.Own(ShowPlanAsync) with
        {
            NeedsCodeAsync = async visit => (await PlanAsync(visit)).IsOk(out var plan, out _) && plan.NeedsSecondPerson,
        };
        staff.MapForm<TScreen>(pattern, Access.With(role), AskAsync, confirm: confirm).WithMetadata(new ThroughApproval(role));

        async Task<Result<Plan>> PlanAsync(Visit visit) =>
            (await read(visit)).IsOk(out var action, out var refusal) ? await visit.Get<ApprovalActions>().PlanAsync(action) : refusal;

        async Task<Result<Asking>> ShowPlanAsync(Visit visit) => (await PlanAsync(visit)).IsOk(out var plan, out var refusal)
            ? AskingAbout(plan, role, await visit.Get<ApprovalActions>().WaitingLikeAsync((await read(visit)).Value))
            : refusal;

        async Task<Result<Outcome>> AskAsync(Visit visit)
        {
            if (!(await read(visit)).IsOk(out var action, out var refusal)) return refusal;
            var asked = await visit.Get<ApprovalActions>()
                .AskAsync(action, role, visit.Typed[Asking.PlanField].ToString(), visit.Operation);
            if (!asked.IsOk(out var approval, out refusal)) return refusal;
            return approval is null
                ? await NoteAsync(visit, done(visit))
                : new Outcome($"{ApprovalRoutes.Home}?asked={approval.Stamp}",
                    $"Nothing is done yet. It waits for a colleague with the {role.Name()} role.");
        }
    }

    /// <summary>For what one person may do, because it cannot send money anywhere new.</summary>
    public static void MapAlone<TScreen>(
        this IEndpointRouteBuilder staff, string pattern, Access access, Func<Visit, Task<Result<Outcome>>> act,
        Confirmation? confirm = null,
        Refusal? tooLarge = null)
        where TScreen : Screen => staff.MapForm<TScreen>(pattern, access,
            async visit => (await act(visit)).IsOk(out var outcome, out var refusal) ? await NoteAsync(visit, outcome) : refusal,
            tooLarge: tooLarge, confirm: confirm);

    /// <summary>Reads the form, and makes an action of it.</summary>
    public static Task<Result<StaffAction>> ActionAsync<TRequest>(this Visit visit, Func<TRequest, StaffAction> make) where TRequest
        : Request =>
        visit.SubmitAsync((TRequest form) => Task.FromResult<Result<StaffAction>>(make(form)));

    /// <summary>For a form with no fields.</summary>
    public static Task<Result<StaffAction>> Just(StaffAction action) => Task.FromResult<Result<StaffAction>>(action);

    private static Asking AskingAbout(Plan plan, StaffRole role, List<Approval> rivals)
    {
        var warning = plan.NeedsSecondPerson
            ? $"Nothing happens until a colleague with the {role.Name()} role approves, within 72 hours."
            : "This takes effect at once.";
        var waiting = rivals.Select(one => $"A request about this already waits under Approvals: “{one.Title}”, by {one.AskedBy.Actor}.");
        return new(new Confirmation($"{plan.Title}?", warning), [.. waiting, .. plan.Effects], []) { Fingerprint = plan.Fingerprint };
    }

    private static async Task<Outcome> NoteAsync(Visit visit, Outcome outcome)
    {
        var account = AccountId.Parse(visit.Route("account")).IsOk(out var named, out _) ? named : AccountId.Platform;
        var subject = visit.Route("id") is not "" and var id ? id : account.Value;
        await visit.Get<ActivityLog>().NoteStaffAsync(visit.Operation.By, account, outcome.Notice ?? visit.Path, subject);
        return outcome;
    }
}
