using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// Passwords and sessions. Every limit is counted in storage before the guess is judged, so parallel guesses gain nothing.
/// </summary>
[Service]
public sealed class SignInActions(IStore store, Writer writer, Limiter limiter, IPasswordHashes hashes, Clock clock, Entropy entropy)
{
    internal static readonly Refusal Ended = new(RefusalKind.Unauthenticated, "signed_out", "This sign-in has ended. Start again.");
    private const int MaxAtOnce = 10;
    private static readonly Refusal Wrong = new(RefusalKind.Unauthenticated, "wrong_password", "That email and password do not match.");
    private static readonly Refusal Lapsed = new(
        RefusalKind.Unauthenticated, "password_lapsed",
        "This temporary password has lapsed. Ask whoever gave it to you to add you again, or ask Finova to reset it.");

    private string? _decoy;

    /// <param name="form">The same for both posts of a double click, which then share one sign-in.</param>
    public async Task<Result<Session>> StartAsync(Email email, string password, string form, bool isKnownBrowser = false)
    {
        if (!(await CheckPasswordAsync(email, password, isKnownBrowser)).IsOk(out var known, out var refusal)) return refusal;
        if (known.HasTemporaryPassword && known.PasswordLapsesAt <= clock.Now) return Lapsed;
        var (id, formHash) = (entropy.Text(26), Base32.Hash(form));
        return await writer.WriteAsync<Session>(User.PartitionOf(known.Id), async transaction =>
        {
            if (await transaction.ReadAsync<User>(User.RowKey) is not { } user || user.PasswordHash != known.PasswordHash) return Wrong;
            if (user.SignIns.FirstOrDefault(one =>
                one.Form == formHash && one.Step != SignInStep.Done && one.ExpiresAt > clock.RealNow) is { } begun)
            {
                return new Session(user, begun);
            }

            var signIn = new SignIn(
                id, user.HasTemporaryPassword ? SignInStep.ChangePassword : StepAfterPassword(user), clock.RealNow + SignIn.StepsLifetime)
            {
                Phone = user.Phone,
                Form = formHash,
            };
            // Someone who has only the password must not be able to push out those who are signed in.
            var kept = user.SignIns.Where(one => one.ExpiresAt > clock.RealNow).OrderBy(one => one.Step == SignInStep.Done)
                .TakeLast(MaxAtOnce - 1);
            return Save(transaction, user with { SignIns = [.. kept, signIn] }, signIn);
        });
    }

    /// <summary>Read afresh for every request, so that signing out or a reset takes effect at once on every instance.</summary>
    public async Task<Session?> FindAsync(string userId, string signInId)
    {
        var session = SessionOf(await store.ReadAsync<User>(User.PartitionOf(userId), User.RowKey), signInId);
        if (session is not { User.Role: Role.Staff, SignIn.Step: SignInStep.Done }
            || clock.RealNow - session.SignIn.LastSeenAt < TimeSpan.FromMinutes(1))
        {
            return session;
        }

        var seen = await ChangeAsync(session, [SignInStep.Done], (transaction, user, signIn) =>
            Task.FromResult<Result<Session>>(Save(transaction, user, signIn with { LastSeenAt = clock.RealNow })));
        return seen.IsOk(out var latest, out _) ? latest : null;
    }

    public Task<User?> FindUserAsync(Email email) => store.ReadAsync<User>(User.PartitionOf(User.IdOf(email)), User.RowKey);

    /// <summary>Ends every other sign-in of the user.</summary>
    /// <param name="current">Needed unless the password is a temporary one that was just typed.</param>
    public async Task<Result<Session>> ChangePasswordAsync(Session session, string current, NewPassword request)
    {
        var step = session.SignIn.Step == SignInStep.Done ? SignInStep.Done : SignInStep.ChangePassword;
        if (step == SignInStep.Done && (await CheckPasswordAsync(session.User.Email, current, isKnownBrowser: true)).Refusal is { } refusal)
            return refusal == Wrong ? Refusal.BadField("current", "is not your password") : refusal;
        if (hashes.Matches(session.User.PasswordHash, request.Password))
            return Refusal.BadField("password", "must differ from the old one");
        var hash = hashes.Hash(request.Password);
        return await ChangeAsync(session, [step], (transaction, user, signIn) =>
        {
            signIn = signIn with { Step = step == SignInStep.Done ? step : StepAfterPassword(user) };
            return Task.FromResult<Result<Session>>(
                Save(transaction, user with { PasswordHash = hash, HasTemporaryPassword = false, SignIns = [signIn] }, signIn));
        });
    }

    /// <summary>Signing out ends all of the user's sign-ins. Giving up halfway ends only that one.</summary>
    public Task EndAsync(Session session) => ChangeAsync(session, Enum.GetValues<SignInStep>(), (transaction, user, signIn) =>
    {
        SignIn[] left = signIn.Step == SignInStep.Done ? [] : [.. user.SignIns.Where(one => one.Id != signIn.Id)];
        return Task.FromResult<Result<Session>>(Save(transaction, user with { SignIns = left }, signIn));
    });

    internal static Session Save(Transaction transaction, User user, SignIn signIn)
    {
        user = user with { SignIns = [.. user.SignIns.Select(one => one.Id == signIn.Id ? signIn : one)] };
        transaction.Put(User.RowKey, user);
        return new Session(user, signIn);
    }

    internal Task<Result<Session>> ChangeAsync(
        Session session, SignInStep[] steps, Func<Transaction, User, SignIn, Task<Result<Session>>> change) =>
        writer.WriteAsync(User.PartitionOf(session.User.Id), async transaction =>
            SessionOf(await transaction.ReadAsync<User>(User.RowKey), session.SignIn.Id) is { } latest && steps.Contains(latest.SignIn.Step)
                ? await change(transaction, latest.User, latest.SignIn)
                : Ended);

    private static SignInStep StepAfterPassword(User user) => user.Phone is null ? SignInStep.EnrolPhone : SignInStep.EnterCode;

    private Session? SessionOf(User? user, string signInId) =>
        user?.SignIns.FirstOrDefault(one => one.Id == signInId && one.StandsAt(clock.RealNow)) is { } signIn
            ? new Session(user, signIn)
            : null;

    private async Task<Result<User>> CheckPasswordAsync(Email email, string password, bool isKnownBrowser)
    {
        if (await FindUserAsync(email) is null) return await RefuseStrangerAsync(email, password);
        var partition = User.PartitionOf(User.IdOf(email));
        var counted = await writer.WriteAsync<User>(partition, async transaction =>
        {
            var limits = await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits();
            var earlier = isKnownBrowser ? limits.FromKnownBrowsers : limits.Passwords;
            if (!Tally.Add(earlier, Limits.MaxPasswords, transaction.Now, "wrong passwords").IsOk(out var tally, out var locked))
                return locked;
            transaction.Put(Limits.RowKey, With(limits, tally));
            return await transaction.ReadAsync<User>(User.RowKey) is { } user ? user : Wrong;
        });
        if (!counted.IsOk(out var user, out var refusal)) return refusal;
        if (!hashes.Matches(user.PasswordHash, password)) return Wrong;
        await writer.ChangeAsync(partition, async transaction =>
            transaction.Put(Limits.RowKey, With(await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits(), tally: null)));
        return user;

        Limits With(Limits limits, Tally? tally) =>
            isKnownBrowser ? limits with { FromKnownBrowsers = tally } : limits with { Passwords = tally };
    }

    /// <summary>An unknown email takes as long as a known one, and is locked out alike, so that neither says which exist.</summary>
    private async Task<Refusal> RefuseStrangerAsync(Email email, string password)
    {
        if (await limiter.CountAsync("stranger", email.Value, "wrong passwords", (Limits.MaxPasswords, Tally.Window)) is { } locked)
            return locked;
        hashes.Matches(_decoy ??= hashes.Hash(entropy.Text(32)), password);
        return Wrong;
    }
}
