using Finova.Core.Foundation;
using Finova.Core.Merchants;
using Microsoft.AspNetCore.Routing;

namespace Finova.Functions.Web.Dashboard;

/// <summary>The account's team, and the log of what it has changed.</summary>
internal static class TeamRoutes
{
    private const string Home = "/dashboard/team";

    public static void Map(IEndpointRouteBuilder dashboard)
    {
        dashboard.MapScreen<ActivityScreen>("/activity", Access.Owner);
        dashboard.MapScreen<TeamScreen>("/team", Access.Merchant);
        dashboard.MapForm<TeamScreen>("/team", Access.Owner, visit =>
            visit.SubmitAsync((NewUser form) => visit.Get<UserActions>().AddAsync(visit.User.Account, form, visit.Operation))
                .Then(Home, "They can now sign in. Their temporary password lapses in 72 hours."),
            confirm: Confirmation.ByCode("You are adding a member to the team."));
        dashboard.MapForm<TeamScreen>("/team/{id}/role", Access.Owner, visit => visit.SubmitAsync((RightsChoice form) =>
            visit.Get<UserActions>().SetRightsAsync(visit.User.Account, visit.Route("id"), form.Rights(), visit.Operation))
                .Then(Home, "Their role is changed."),
            confirm: Confirmation.ByCode("You are changing a member's role."));
        dashboard.MapForm<TeamScreen>("/team/{id}/remove", Access.Owner, visit => RemoveAsync(visit, visit.User.Account, Home),
            confirm: new("Remove this member?", "They are signed out at once.")
            {
                DescribeAsync = visit => DescribeRemovalAsync(visit, visit.User.Account),
                NeedsCodeAsync = _ => Task.FromResult(true),
            });
    }

    internal static async Task<Result<Outcome>> RemoveAsync(Visit visit, AccountId account, string back)
    {
        if (!(await visit.Get<UserActions>().RemoveAsync(account, visit.Route("id"), visit.Operation)).IsOk(out var email, out var refusal))
            return refusal;
        var revoked = RevokesKeys(visit) ? await visit.Get<KeyActions>().RevokeAllAsync(account, visit.Operation, email) : 0;
        return new Outcome(back, $"They are removed, and signed out.{(revoked == 0 ? "" : $" {Show.Count(revoked, "key")} revoked.")}");
    }

    internal static async Task<string> DescribeRemovalAsync(Visit visit, AccountId account)
    {
        var user = Visit.Take(await visit.Get<UserActions>().FindAsync(account, visit.Route("id")));
        var isOnlyOwner = user.Role == Role.Owner && (await visit.Get<UserActions>().ListAsync(account)).Count(one =>
            one.Role == Role.Owner) == 1;
        var keys = string.Join(", ", (await visit.Get<KeyActions>().ActiveAsync(account, user.Email)).Select(key => $"“{key.Name}”"));
        return $"{user.Email} can no longer sign in.{(isOnlyOwner ? " They are the account's only owner." : "")}"
            + (keys == "" ? "" : $" Their keys {(RevokesKeys(visit) ? "stop working" : "go on working")}: {keys}.");
    }

    private static bool RevokesKeys(Visit visit) => visit.Typed["revoke_keys"] == "true";
}
