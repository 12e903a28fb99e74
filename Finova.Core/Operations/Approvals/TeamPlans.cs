using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Core.Operations;

public abstract record UserAction(AccountId Account, string UserId) : AccountAction(Account)
{
    public override Partition Partition => User.PartitionOf(UserId);
}

[StoredAs("add_user")]
public sealed record AddUser(AccountId Account, Email Email, Rights Rights, string PasswordHash) : AccountAction(Account)
{
    public override Partition Partition => User.PartitionOf(User.IdOf(Email));
}

[StoredAs("reset_user")]
public sealed record ResetUser(AccountId Account, string UserId, string PasswordHash, bool ForgetsPhone) : UserAction(Account, UserId);

[StoredAs("set_rights")]
public sealed record SetRights(AccountId Account, string UserId, Rights Rights) : UserAction(Account, UserId);

/// <summary>Who may sign in, as staff or to a merchant's account.</summary>
[Service]
public sealed class TeamPlans(AccountActions accounts, UserActions users)
    : IStaffPlanner<AddUser>, IStaffPlanner<ResetUser>, IStaffPlanner<SetRights>
{
    private const string KnowsPassword = "Whoever asked for this chose the password. Check that it is really wanted, "
        + "by a call to a known number.";

    public async Task<Result<Plan>> PlanAsync(AddUser action, IRows rows)
    {
        if (await users.WhyNotAsync(action.Account, action.Rights) is { } refusal) return refusal;
        if (await rows.ReadAsync<User>(User.RowKey) is not null) return UserActions.EmailTaken;
        var account = await accounts.FindAsync(action.Account);
        var isFirstOwner = account?.AwaitsFirstOwner == true && action.Rights.Role == Role.Owner;
        return Plan.Of($"Add {action.Email}",
            [$"{action.Email} can sign in to {account?.Name ?? "Finova"} as {action.Rights.Words}.", isFirstOwner ? null : KnowsPassword],
            AddAsync) with
        {
            NeedsSecondPerson = !isFirstOwner,
        };

        async Task<Result<Email>> AddAsync(Operation operation)
        {
            // The exception is used up first, so that it can never serve twice. That changes the plan, which is then not checked again.
            var wasFirst = account is not null && await accounts.TakeFirstOwnerAsync(account.Id);
            if (isFirstOwner && !wasFirst) return Refusal.InvalidState("Someone has just added this account's first owner. Try again.");
            if (isFirstOwner) operation.Precondition = null;
            return await users.AddAsync(action.Account, action.Email, action.Rights, action.PasswordHash, operation);
        }
    }

    public async Task<Result<Plan>> PlanAsync(ResetUser action, IRows rows) => await PlanAsync(action, rows, (user, name) => Plan.Of(
        $"Reset {user.Email}",
        [
            $"{user.Email}, {Rights.Of(user).Words} at {name}, is signed out and gets a new temporary password.",
            action.ForgetsPhone ? "Their phone is forgotten, so whoever has that password can enrol any phone."
                : $"Codes still go to {user.Phone?.Value ?? "no phone"}.",
            KnowsPassword,
        ], operation => users.ResetAsync(action.Account, user.Id, action.PasswordHash, action.ForgetsPhone, operation)));

    public async Task<Result<Plan>> PlanAsync(SetRights action, IRows rows) =>
        await users.WhyNotAsync(action.Account, action.Rights) ?? await PlanAsync(action, rows, (user, name) => Plan.Of(
            $"Change the role of {user.Email}", [$"{user.Email}, at {name}, goes from {Rights.Of(user).Words} to {action.Rights.Words}."],
            operation => users.SetRightsAsync(action.Account, user.Id, action.Rights, operation)) with
        {
            NeedsSecondPerson = !OnlyTakesAway(user, action.Rights),
        });

    private static bool OnlyTakesAway(User user, Rights rights)
    {
        if (user.Role == Role.Staff) return rights.StaffRoles!.All(role => role == StaffRole.Support || user.Holds(role));
        // A viewer sees transfers and webhooks, which a bursar does not.
        var hasNoNewPower = rights.Role == Role.Viewer && user.Role != Role.Bursar;
        var hasNoNewEntity = Reach.Of(user.EntityIds)?.Covers(rights.EntityIds) != false;
        return hasNoNewPower && hasNoNewEntity;
    }

    private async Task<Result<Plan>> PlanAsync(UserAction action, IRows rows, Func<User, string, Plan> plan) =>
        await rows.ReadAsync<User>(User.RowKey) is { } user && user.Account == action.Account
            ? plan(user, (await accounts.FindAsync(action.Account))?.Name ?? "Finova") with { Revision = user.Stamp.Value }
            : UserActions.Absent;
}
