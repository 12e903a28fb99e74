using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A request that sets a password. Length is the only rule that helps, short of refusing the obvious.</summary>
public abstract class PasswordFields : Request
{
    public const int MinLength = 10;

    public required string Password { get; init; }

    protected internal override void Check(Problems problems)
    {
        if (Password?.Length < MinLength) problems.Add(nameof(Password), $"must be at least {MinLength} characters");
        if (Password?.Distinct().Count() < 5) problems.Add(nameof(Password), "must not be just a few characters repeated");
    }
}

public sealed class NewUser : PasswordFields
{
    public required Email Email { get; init; }
    public required Role Role { get; init; }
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
