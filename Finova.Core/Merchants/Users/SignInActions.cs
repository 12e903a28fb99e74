using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// Passwords and sessions. Every limit is counted in storage before the guess is judged, so parallel guesses gain nothing.
/// </summary>
[Service]
public sealed class SignInActions(IStore store, Writer writer, IPasswordHashes hashes, Clock clock, Entropy entropy)
{
    internal static readonly Refusal Ended = new(RefusalKind.Unauthenticated, "signed_out", "This sign-in has ended. Start again.");
    private const int MaxAtOnce = 10;
    private static readonly Refusal Wrong = new(RefusalKind.Unauthenticated, "wrong_password", "That email and password do not match.");
    private string? _decoy;

    /// <param name="form">The same for both posts of a double click, which then share one sign-in.</param>
    public async Task<Result<Session>> StartAsync(Email email, string password, string form)
    {
        if (!(await CheckPasswordAsync(email, password)).IsOk(out var known, out var refusal)) return refusal;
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
    public async Task<Session?> FindAsync(string userId, string signInId) =>
        SessionOf(await store.ReadAsync<User>(User.PartitionOf(userId), User.RowKey), signInId);

    /// <summary>Ends every other sign-in of the user.</summary>
    /// <param name="current">Needed unless the password is a temporary one that was just typed.</param>
    public async Task<Result<Session>> ChangePasswordAsync(Session session, string current, NewPassword request)
    {
        var step = session.SignIn.Step == SignInStep.Done ? SignInStep.Done : SignInStep.ChangePassword;
        if (step == SignInStep.Done && (await CheckPasswordAsync(session.User.Email, current)).Refusal is { } refusal)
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
        user?.SignIns.FirstOrDefault(one => one.Id == signInId && one.ExpiresAt > clock.RealNow) is { } signIn
            ? new Session(user, signIn)
            : null;

    private async Task<Result<User>> CheckPasswordAsync(Email email, string password)
    {
        var partition = User.PartitionOf(User.IdOf(email));
        var counted = await writer.WriteAsync<User?>(partition, async transaction =>
        {
            var limits = await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits();
            if (!Tally.Add(limits.Passwords, Limits.MaxPasswords, transaction.Now, "wrong passwords").IsOk(out var tally, out var locked))
                return locked;
            transaction.Put(Limits.RowKey, limits with { Passwords = tally });
            return await transaction.ReadAsync<User>(User.RowKey);
        });
        if (!counted.IsOk(out var user, out var refusal)) return refusal;
        // An unknown email takes as long as a known one.
        if (!hashes.Matches(user?.PasswordHash ?? (_decoy ??= hashes.Hash(entropy.Text(32))), password) || user is null) return Wrong;
        await writer.ChangeAsync(partition, async transaction =>
            transaction.Put(Limits.RowKey, (await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits()) with { Passwords = null }));
        return user;
    }
}
