using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>What a sign-in must do next. Only storage says which, so no URL can skip a step.</summary>
public enum SignInStep { ChangePassword, EnrolPhone, EnterCode, Done }

/// <param name="Hash">Keyed, since a plain hash of six digits hides nothing.</param>
public sealed record SentCode(string Hash, DateTimeOffset ExpiresAt);

/// <summary>One browser's sign-in, from the right password onwards.</summary>
/// <param name="ExpiresAt">In real time, so that moving the runner's clock signs nobody out.</param>
public sealed record SignIn(string Id, SignInStep Step, DateTimeOffset ExpiresAt)
{
    public const int TriesPerCode = 5;
    public static readonly TimeSpan CodeLifetime = TimeSpan.FromMinutes(5), StepsLifetime = TimeSpan.FromMinutes(30),
    Lifetime = TimeSpan.FromHours(12), StaffIdleTime = TimeSpan.FromMinutes(30), CodeStaysFresh = TimeSpan.FromMinutes(10);

    /// <summary>Where codes go. It becomes the user's phone once one of them comes back.</summary>
    public PhoneNumber? Phone { get; init; }

    /// <summary>Asking again does not cancel a slow code, and does not add tries.</summary>
    public IReadOnlyList<SentCode> Codes { get; init; } = [];

    public int WrongCodes { get; init; }

    /// <summary>A hash that tells the form which began it. Gone once the sign-in is complete.</summary>
    public string? Form { get; init; }

    /// <summary>When a right code was last typed.</summary>
    public DateTimeOffset? LastCodeAt { get; init; }

    /// <summary>In real time, to the minute. Kept for staff alone.</summary>
    public DateTimeOffset? LastSeenAt { get; init; }

    public bool HasFreshCodeAt(DateTimeOffset now) => now - LastCodeAt < CodeStaysFresh;

    public bool StandsAt(DateTimeOffset realNow) => ExpiresAt > realNow && !(realNow - LastSeenAt > StaffIdleTime);
}

/// <summary>A user together with the sign-in that a request came with.</summary>
public sealed record Session(User User, SignIn SignIn);

/// <param name="FromKnownBrowsers">Wrong passwords from browsers that the user has signed in with. A stranger cannot use these up.</param>
public sealed record Limits(Tally? Passwords = null, Tally? Sends = null, Tally? Codes = null, Tally? FromKnownBrowsers = null)
{
    public const string RowKey = "limits";
    public const int MaxPasswords = 5, MaxSends = 5, MaxCodes = 10;
}
