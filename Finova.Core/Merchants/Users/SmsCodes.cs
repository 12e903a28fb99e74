using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>
/// The second step of every sign-in, asked for again before what could move money. A code lasts five minutes, works once, and allows
/// five tries.
/// </summary>
[Service]
public sealed class SmsCodes(SignInActions signIns, ISms sms, Keyring keyring, Clock clock, Entropy entropy)
{
    /// <summary>A user with no phone yet may correct the number until a code has come back.</summary>
    public async Task<Result<Session>> EnrolAsync(Session session, PhoneNumber phone) =>
        session.User.Phone is not null ? SignInActions.Ended
        : phone is { IsMobile: true, Value: ['+', '2', '5', '5', ..] } ? await SendAsync(session, phone)
        : Refusal.BadField("phone", "must be a Tanzanian mobile number");

    /// <param name="onlyIfNone">Sends nothing if the sign-in already has a code that is still valid.</param>
    public async Task<Result<Session>> SendAsync(Session session, PhoneNumber? newPhone = null, bool onlyIfNone = false)
    {
        var code = (BitConverter.ToUInt64(entropy.Bytes(8)) % 1_000_000).ToString("D6", CultureInfo.InvariantCulture);
        var hash = await HashAsync(session, code);
        SignInStep[] steps = newPhone is null ? [SignInStep.EnterCode, SignInStep.Done] : [SignInStep.EnrolPhone, SignInStep.EnterCode];
        var isNeeded = true;
        var stored = await signIns.ChangeAsync(session, steps, async (transaction, user, signIn) =>
        {
            // The code may be this call's own, if the write is being tried again.
            isNeeded = !onlyIfNone || signIn.WrongCodes >= SignIn.TriesPerCode
                || !signIn.Codes.Any(sent => sent.ExpiresAt > transaction.Now && sent.Hash != hash);
            if (!isNeeded) return new Session(user, signIn);
            var limits = await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits();
            if (!Tally.Add(limits.Sends, Limits.MaxSends, transaction.Now, "codes have been sent").IsOk(out var sends, out var locked))
                return locked;
            transaction.Put(Limits.RowKey, limits with { Sends = sends });
            var phone = user.Phone ?? newPhone ?? signIn.Phone;
            var kept = signIn.Codes.Where(sent =>
                sent.ExpiresAt > transaction.Now && phone == signIn.Phone && signIn.WrongCodes < SignIn.TriesPerCode).ToList();
            return SignInActions.Save(transaction, user, signIn with
            {
                Step = signIn.Step == SignInStep.Done ? SignInStep.Done : SignInStep.EnterCode,
                Phone = phone,
                Codes = [.. kept, new SentCode(hash, transaction.Now + SignIn.CodeLifetime)],
                WrongCodes = kept.Count == 0 ? 0 : signIn.WrongCodes,
            });
        });
        if (!stored.IsOk(out var waiting, out var refusal)) return refusal;
        if (!isNeeded) return waiting;
        var text = $"Your Finova code is {code}. It lasts five minutes. Never share it.";
        return await sms.SendAsync(waiting.SignIn.Phone!, text) is { } failure
            ? failure with { Message = $"We could not send your code. {failure.Message} Try again in a few minutes." }
            : waiting;
    }

    public async Task<Result<Session>> CheckAsync(Session session, string typed)
    {
        var hash = await HashAsync(session, string.Concat(typed.Where(c => !char.IsWhiteSpace(c) && c != '-')));
        var result = await signIns.ChangeAsync(session, [SignInStep.EnterCode, SignInStep.Done], async (transaction, user, signIn) =>
        {
            // A double click: the first has already been let in.
            if (signIn.Step == SignInStep.Done && signIn.HasFreshCodeAt(transaction.Now)) return new Session(user, signIn);
            if (user.Phone is not null && user.Phone != (signIn.Phone ?? user.Phone)) return SignInActions.Ended;
            var valid = signIn.Codes.Where(sent => sent.ExpiresAt > transaction.Now).ToList();
            if (valid.Count == 0) return Refusal.BadField("code", "has expired: ask for a new one");
            if (signIn.WrongCodes >= SignIn.TriesPerCode) return Refusal.BadField("code", "has been tried too often: ask for a new one");
            var limits = await transaction.ReadAsync<Limits>(Limits.RowKey) ?? new Limits();
            if (!Tally.Add(limits.Codes, Limits.MaxCodes, transaction.Now, "wrong codes").IsOk(out var tries, out var locked))
                return locked;

            var isRight = valid.Any(sent => ConstantTime.Same(sent.Hash, hash));
            transaction.Put(Limits.RowKey, isRight ? new Limits() : limits with { Codes = tries });
            if (!isRight) return SignInActions.Save(transaction, user, signIn with { WrongCodes = signIn.WrongCodes + 1 });

            var expiresAt = signIn.Step == SignInStep.Done ? signIn.ExpiresAt : clock.RealNow + SignIn.Lifetime;
            return SignInActions.Save(transaction, user with { Phone = signIn.Phone }, new SignIn(signIn.Id, SignInStep.Done, expiresAt)
            {
                LastCodeAt = transaction.Now,
                LastSeenAt = user.Role == Role.Staff ? clock.RealNow : null,
            });
        });
        // A refusal would have undone the count, so a wrong code is committed first and refused here.
        return result.IsOk(out var after, out _) && after.SignIn.Codes.Count > 0
            ? Refusal.BadField("code", "is not right")
            : result;
    }

    private async Task<string> HashAsync(Session session, string code) =>
        Convert.ToHexStringLower(
            HMACSHA256.HashData(await keyring.KeyAsync("codes"), Encoding.UTF8.GetBytes($"{session.SignIn.Id} {code}")));
}
