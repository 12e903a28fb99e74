using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;
using Finova.Core.Operations;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Staff;

/// <summary>The second person's side of an approval.</summary>
internal static class ApprovalRoutes
{
    public const string Home = "/staff/approvals";

    public static void Map(IEndpointRouteBuilder staff)
    {
        staff.MapScreen<ApprovalsScreen>("/approvals", Access.Staff);
        staff.MapForm<ApprovalsScreen>("/approvals/approve", Access.ActingStaff, ApproveAsync,
            confirm: Confirmation.Own(AskAsync) with { NeedsCodeAsync = _ => Task.FromResult(true) });
        staff.MapForm<ApprovalsScreen>("/approvals/decline", Access.ActingStaff, visit => visit.SubmitAsync<Choice, Outcome>(async form =>
        {
            foreach (var id in form.Ids)
            {
                if ((await visit.Get<ApprovalActions>().DeclineAsync(id, visit.Operation.By)).Refusal is { } refusal) return refusal;
            }

            return new Outcome(Home, $"{Show.Count(form.Ids.Length, "request")} declined.");
        }));
    }

    private static Task<Result<Asking>> AskAsync(Visit visit) => visit.SubmitAsync<Choice, Asking>(async form =>
    {
        var approvals = visit.Get<ApprovalActions>();
        List<string> effects = [];
        foreach (var id in form.Ids)
        {
            if (!(await approvals.FindAsync(id)).IsOk(out var approval, out var refusal)) return refusal;
            if (await approvals.WhyNotApprovedByAsync(approval, visit.User) is { } forbidden) return forbidden;
            effects.Add($"{approval.Title}, as {approval.AskedBy.Actor} asks. {string.Join(' ', approval.Effects)}");
        }

        return new Asking(new($"Approve {Show.Count(form.Ids.Length, "request")}?", "Each takes effect at once, in both of your names."),
            effects, []);
    });

    private static Task<Result<Outcome>> ApproveAsync(Visit visit) => visit.SubmitAsync<Choice, Outcome>(async form =>
    {
        List<string> problems = [];
        foreach (var id in form.Ids)
        {
            var result = await visit.Get<ApprovalActions>().ApproveAsync(id, visit.User, visit.Operation.By);
            if (!result.IsOk(out var approval, out var refusal)) problems.Add(refusal.Message);
            else if (approval.Status == ApprovalStatus.Void) problems.Add($"“{approval.Title}” is void. {approval.Problem}");
        }

        var done = $"{Show.Count(form.Ids.Length - problems.Count, "request")} approved and done.";
        return problems.Count == 0 ? new Outcome(Home, done)
            : Refusal.InvalidState(string.Join(' ', problems.Count < form.Ids.Length ? problems.Prepend(done) : problems));
    });

    private sealed class Choice : Request
    {
        [MaxLength(50)] public required Stamp[] Ids { get; init; }
    }
}
