using System.ComponentModel.DataAnnotations;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A request that sets a password. Length is the only rule that helps, short of refusing the obvious.</summary>
public abstract class PasswordFields : Request
{
    public const int MinLength = 10;

    private static readonly string[] ObviousWords = ["finova", "tanzania", "daressalaam", "mpesa", "nenosiri", "shule", "karibu", "mungu"];

    public required string Password { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (Password?.Length < MinLength) problems.Add(nameof(Password), $"must be at least {MinLength} characters");
        if (Password?.Distinct().Count() < 5) problems.Add(nameof(Password), "must not be just a few characters repeated");
        if (Password is not null && IsCommon(Password)) problems.Add(nameof(Password), "is too common: use several unrelated words");
    }

    /// <summary>A long one is judged by its start, since the time taken grows fast with its length.</summary>
    private static bool IsCommon(string password) =>
        Zxcvbn.Zxcvbn.MatchPassword(password[..Math.Min(password.Length, 40)], ObviousWords).Score < 1;
}

public sealed class NewUser : PasswordFields
{
    public required Email Email { get; init; }
    public required Role Role { get; init; }

    [MaxLength(Reach.MaxEntities)] public MerchantId[]? EntityIds { get; init; }

    public StaffRole[]? StaffRoles { get; init; }

    public Rights Rights() => new(Role, EntityIds, StaffRoles);
}

public sealed class RightsChoice : Request
{
    public required Role Role { get; init; }

    [MaxLength(Reach.MaxEntities)] public MerchantId[]? EntityIds { get; init; }

    public StaffRole[]? StaffRoles { get; init; }

    public Rights Rights() => new(Role, EntityIds, StaffRoles);
}

/// <summary>What a user may do, and where.</summary>
public sealed record Rights(Role Role, IReadOnlyList<MerchantId>? EntityIds = null, IReadOnlyList<StaffRole>? StaffRoles = null)
{
    public string Words => Role == Role.Staff ? $"staff ({string.Join(", ", (StaffRoles ?? []).Select(role => role.Name()))})"
        : EntityIds is null ? Role.Name()
        : $"{Role.Name()} of {string.Join(", ", EntityIds)}";

    public static Rights Of(User user) => new(user.Role, user.EntityIds, user.Role == Role.Staff ? user.RolesHeld : null);

    public User GivenTo(User user) => user with { Role = Role, EntityIds = EntityIds, StaffRoles = Role == Role.Staff ? StaffRoles : null };
}

public sealed class NewPassword : PasswordFields
{
    public required string Confirm { get; init; }

    protected internal override void Check(Problems problems)
    {
        base.Check(problems);
        if (Confirm != Password) problems.Add(nameof(Confirm), "must be the same as the new password");
    }
}

public sealed class UserReset : PasswordFields
{
    public bool? ForgetPhone { get; init; }
}
