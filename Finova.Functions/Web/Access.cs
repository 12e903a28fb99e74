using Finova.Core.Foundation;
using Finova.Core.Merchants;

namespace Finova.Functions.Web;

/// <summary>Who may use a page or a form. Every one has this, and the gate is the only way in.</summary>
/// <param name="Steps">The sign-in steps at which it is open. Null if it needs no sign-in.</param>
public sealed record Access(string Name, SignInStep[]? Steps, Func<User, bool> Allows)
{
    public static readonly Access Anyone = new("anyone", null, _ => true);
    public static readonly Access SignedIn = Done("signed in", _ => true);
    public static readonly Access Merchant = Done("merchant", user => user.Role != Role.Staff);
    public static readonly Access Owner = Done("owner", user => user.Role == Role.Owner);
    public static readonly Access Staff = Done("staff", user => user.Role == Role.Staff);

    /// <summary>Any member of staff who does more than look. Each of them can stop things.</summary>
    public static readonly Access ActingStaff = Done("acting staff", user => user.RolesHeld.Any(role => role != StaffRole.Support));

    public static Access With(StaffRole role) => Done(role.Name(), user => user.Holds(role));

    /// <summary>For a change to what all of an account's entities share.</summary>
    public static Access Unlimited(Scope scope) => Done(scope.Value, user => user.Scopes.Contains(scope) && user.EntityIds is null);

    public static Access With(Scope scope) => Done(scope.Value, user => user.Scopes.Contains(scope));

    public static Access At(params SignInStep[] steps) => new("signing in", steps, _ => true);

    /// <summary>Where a sign-in belongs at its present step.</summary>
    public static string HomeOf(Session? session) => session?.SignIn.Step switch
    {
        null => "/login",
        SignInStep.ChangePassword => "/login/password",
        SignInStep.EnrolPhone => "/login/phone",
        SignInStep.EnterCode => "/login/code",
        _ => session.User.Role == Role.Staff ? "/staff/" : "/dashboard/",
    };

    private static Access Done(string name, Func<User, bool> allows) => new(name, [SignInStep.Done], allows);
}
