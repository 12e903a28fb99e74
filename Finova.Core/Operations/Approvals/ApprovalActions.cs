using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.Extensions.DependencyInjection;

namespace Finova.Core.Operations;

/// <summary>The one way that a staff action gets a second person: it is planned, stored, approved, and then run once.</summary>
[Service]
public sealed class ApprovalActions(IStore store, Writer writer, Lists lists, UserActions users, IServiceProvider planners, Clock clock)
    : IJobHandler<RunApproval>
{
    private static readonly Partition Home = new(Table.Platform, "approvals");

    private static readonly Refusal Absent = Refusal.NotFound("approval"),
        Changed = new(RefusalKind.Conflict, "changed_meanwhile",
            "What it is about has changed since it was asked for, so nothing was done.");

    public Task<Result<Plan>> PlanAsync(StaffAction action) => PlanAsync(action, new StoredRows(store, action.Partition));

    /// <summary>Gives the request that now waits, or null if the action needed nobody else and is done.</summary>
    /// <param name="fingerprint">Of the plan that the person was shown.</param>
    public async Task<Result<Approval?>> AskAsync(StaffAction action, StaffRole role, string fingerprint, Operation operation)
    {
        if (await writer.EarlierResultAsync<Approval>(Home, operation) is { } earlier) return earlier;
        if (await HasRunAsync(action, operation)) return (Approval?)null;
        if (!(await PlanAsync(action)).IsOk(out var plan, out var refusal)) return refusal;
        if (plan.Fingerprint != fingerprint)
            return Changed with { Message = "This has changed since you looked, so nothing was done. Try again." };
        if (!plan.NeedsSecondPerson) return await RunAsync(action, fingerprint, operation) is { } refused ? refused : (Approval?)null;

        var asked = await writer.WriteOnceAsync(Home, operation, transaction =>
        {
            var approval = new Approval(transaction.NewStamp(), action, role, plan.Title, plan.Effects, fingerprint, operation.By);
            return Task.FromResult<Result<Approval>>(Save(transaction, approval, operation.By));
        });
        return asked.Map(approval => (Approval?)approval);
    }

    /// <summary>The oldest first.</summary>
    public async Task<List<Approval>> WaitingAsync()
    {
        var query = new PageQuery { Limit = 100, From = EastAfrica.DayOf(clock.Now - Approval.Lifetime) };
        return await Lists.AllAsync(query, () => ListAsync(query, isWaiting: true)).Reverse().ToListAsync();
    }

    /// <summary>Those about the same object. Once one of them is done, the others will be void.</summary>
    public async Task<List<Approval>> WaitingLikeAsync(StaffAction action) => action.Subject is null ? []
        : (await WaitingAsync()).FindAll(one => (one.Action.Partition, one.Action.Subject) == (action.Partition, action.Subject));

    public Task<Page<Approval>> ListAsync(PageQuery query, bool isWaiting) =>
        lists.PageAsync<Approval>(Home, "approval:", query, one => one.StatusAt(clock.Now) == ApprovalStatus.Waiting == isWaiting);

    public async Task<Result<Approval>> FindAsync(Stamp id) =>
        await store.ReadAsync<Approval>(Home, Approval.RowKeyOf(id)) is { } found ? found : Absent;

    public async Task<Refusal?> WhyNotApprovedByAsync(Approval approval, User second)
    {
        if (!second.Holds(approval.Role))
            return Refusal.Forbidden("wrong_role", $"This needs someone with the {approval.Role.Name()} role.");
        if (second.Email.Value == approval.AskedBy.Actor)
            return Refusal.Forbidden("same_person", "You asked for this, so someone else must approve it.");
        return await AskerOfAsync(approval) is { Phone: { } phone } && phone == second.Phone
            ? Refusal.Forbidden("same_person", "Your codes go to the same phone as theirs, so someone else must approve it.")
            : null;
    }

    /// <summary>Gives the approval once its action is done, or has proved void.</summary>
    public async Task<Result<Approval>> ApproveAsync(Stamp id, User second, Author by) =>
        !(await FindAsync(id)).IsOk(out var approval, out var absent) ? absent
        : await WhyNotApprovedByAsync(approval, second) ?? await ApproveAsync(id, by);

    /// <summary>For the local runner, which stands in for the second person.</summary>
    public async Task<Result<Approval>> ApproveAsync(Stamp id, Author by) =>
        (await DecideAsync(id, ApprovalStatus.Approved, by)).IsOk(out var approved, out var refusal) ? await CarryOutAsync(approved)
            : refusal;

    /// <summary>Anyone who can act may decline a request, also their own.</summary>
    public Task<Result<Approval>> DeclineAsync(Stamp id, Author by) => DecideAsync(id, ApprovalStatus.Declined, by);

    public async Task RunAsync(RunApproval job, JobRun run)
    {
        await CarryOutAsync((await FindAsync(job.ApprovalId)).Value);
        await run.FinishAsync();
    }

    private static Approval Save(Transaction transaction, Approval approval, Author by)
    {
        transaction.Put(Approval.RowKeyOf(approval.Stamp), approval);
        var record = ActivityLog.Describe(transaction, by, approval.Action.Concerns, $"approval.{approval.Status.Name()}",
            approval.Action.Subject ?? approval.Stamp.Value,
            before: null, new { approval.Title, Effects = string.Join(' ', approval.Effects), approval.Problem });
        ActivityLog.Add(transaction, record with { IsStaffOnly = true });
        return approval;
    }

    private Task<Result<Approval>> DecideAsync(Stamp id, ApprovalStatus status, Author by) =>
        writer.WriteAsync<Approval>(Home, async transaction =>
    {
        if (await transaction.ReadAsync<Approval>(Approval.RowKeyOf(id)) is not { } approval) return Absent;
        if (approval.StatusAt(transaction.Now) is not ApprovalStatus.Waiting and var now)
        {
            // A double click, or a try after a crash.
            var isRepeat = approval.DecidedBy == by.Actor && now == ApprovalStatus.Declined == (status == ApprovalStatus.Declined);
            return isRepeat ? approval : Refusal.InvalidState($"This request is {now.Name()}, so it is no longer waiting.");
        }

        if (status == ApprovalStatus.Approved) transaction.Schedule(new RunApproval(id), transaction.Now + clock.Grace);
        return Save(transaction, approval with { Status = status, DecidedBy = by.Actor }, by);
    });

    /// <summary>Every try has the same operation, so the action's write happens once, and a later try finds its saved result.</summary>
    private async Task<Approval> CarryOutAsync(Approval approval)
    {
        if (approval.Status != ApprovalStatus.Approved) return approval;
        var operation = new Operation(SHA256.HashData(Encoding.ASCII.GetBytes(approval.Stamp.Value)), isRepeatable: true, isRetry: true)
        {
            By = approval.AskedBy with { ApprovedBy = approval.DecidedBy },
        };
        var refusal = (await AskerOfAsync(approval))?.Holds(approval.Role) == true
            ? await RunAsync(approval.Action, approval.Fingerprint, operation)
            : Refusal.InvalidState($"{approval.AskedBy.Actor} no longer has the {approval.Role.Name()} role, so nothing was done.");

        // The change that makes it look void may be its own.
        var problem = refusal is null || await HasRunAsync(approval.Action, operation) ? null : refusal.Message;
        return (await writer.WriteAsync<Approval>(Home, async transaction =>
        {
            var latest = (await transaction.ReadAsync<Approval>(Approval.RowKeyOf(approval.Stamp)))!;
            return latest.Status != ApprovalStatus.Approved ? latest
                : Save(transaction,
                    latest with { Status = problem is null ? ApprovalStatus.Done : ApprovalStatus.Void, Problem = problem }, operation.By);
        })).Value;
    }

    private async Task<Refusal?> RunAsync(StaffAction action, string fingerprint, Operation operation)
    {
        if (!(await PlanAsync(action)).IsOk(out var plan, out var refusal)) return refusal;
        if (plan.IsDone) return null;
        if (plan.Fingerprint != fingerprint) return Changed;
        operation.Precondition = async rows =>
            (await PlanAsync(action, rows)).IsOk(out var latest, out _) && latest.Fingerprint == fingerprint ? null : Changed;
        return await plan.RunAsync(operation);
    }

    private async Task<bool> HasRunAsync(StaffAction action, Operation operation) =>
        await writer.EarlierResultAsync<JsonNode>(action.Partition, operation) is not null;

    private async Task<User?> AskerOfAsync(Approval approval) =>
        (await users.FindAsync(AccountId.Platform, User.IdOf(new Email(approval.AskedBy.Actor)))).IsOk(out var user, out _) ? user : null;

    private Task<Result<Plan>> PlanAsync(StaffAction action, IRows rows)
    {
        var planner = typeof(IStaffPlanner<>).MakeGenericType(action.GetType());
        return (Task<Result<Plan>>)planner.GetMethod(nameof(PlanAsync))!.Invoke(planners.GetRequiredService(planner), [action, rows])!;
    }
}
