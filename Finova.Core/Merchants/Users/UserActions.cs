using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Who belongs to an account. Each change ends that user's sign-ins, and the owners are told of it.</summary>
[Service]
public sealed class UserActions(IStore store, Writer writer, Lists lists, IPasswordHashes hashes)
{
    public static readonly TimeSpan TemporaryPasswordLasts = TimeSpan.FromHours(72);

    public static readonly Refusal Absent = Refusal.NotFound("user"),
    EmailTaken = Refusal.BadField("email", "already has a Finova sign-in");

    private const int MaxListed = 500;

    public Task<Result<Email>> AddAsync(AccountId account, NewUser request, Operation operation) =>
        AddAsync(account, request.Email, request.Rights(), hashes.Hash(request.Password), operation);

    public async Task<Result<Email>> AddAsync(AccountId account, Email email, Rights rights, string passwordHash, Operation operation) =>
        await WhyNotAsync(account, rights)
        ?? await writer.WriteOnceAsync<Email>(User.PartitionOf(User.IdOf(email)), operation, async transaction =>
        {
            if (await transaction.ExistsAsync(User.RowKey)) return EmailTaken;
            var user = rights.GivenTo(new User(email, transaction.NewStamp(), account, rights.Role, passwordHash)
            {
                PasswordLapsesAt = transaction.Now + TemporaryPasswordLasts,
            });
            transaction.Add(User.RowKey, user);
            transaction.List(account.List("users"), user.Stamp, User.RowKey);
            await transaction.RemoveAsync(Limits.RowKey);
            Report(transaction, operation.By, "added", before: null, user);
            return user.Email;
        });

    public async Task<Refusal?> WhyNotAsync(AccountId account, Rights rights)
    {
        if (rights.Role == Role.Staff != (account == AccountId.Platform))
            return Refusal.BadField("role", "is not one that this account has");
        if (rights is { Role: Role.Staff, StaffRoles: not [_, ..] }) return Refusal.BadField("staff_roles", "must include at least one");
        return rights is { Role: Role.Owner or Role.Staff, EntityIds: not null }
            ? Refusal.BadField("entity_ids", "cannot limit an owner, who manages the whole team: choose another role, or no entity")
            : await EntityActions.WhyNotKnownAsync(new StoredRows(store, account.Partition), rights.EntityIds);
    }

    public async Task<Result<User>> FindAsync(AccountId account, string id) =>
        Base32.IsValid(id, 20) && await store.ReadAsync<User>(User.PartitionOf(id), User.RowKey) is { } user && user.Account == account
            ? user
            : Absent;

    public async Task<List<User>> ListAsync(AccountId account)
    {
        var query = new PageQuery { Limit = 100 };
        return await Lists.AllAsync(query, () => lists.PageAsync<User>(account.List("users"), query, user => user.Account == account))
            .Take(MaxListed).ToListAsync();
    }

    /// <summary>An owner cannot change or remove themselves, so an account keeps one unless staff remove them.</summary>
    public async Task<Result<Email>> SetRightsAsync(AccountId account, string id, Rights rights, Operation operation) =>
        account != AccountId.Platform && IsOwn(id, operation) ? Refusal.InvalidState("Ask another owner to change your role.")
        : await WhyNotAsync(account, rights) ?? await ChangeAsync(account, id, operation, "changed", (user, _) => rights.GivenTo(user));

    public async Task<Result<Email>> RemoveAsync(AccountId account, string id, Operation operation) =>
        IsOwn(id, operation) ? Refusal.InvalidState("You cannot remove yourself.")
        : await ChangeAsync(account, id, operation, "removed", (_, _) => null);

    /// <summary>For staff. It also lifts any lockout.</summary>
    public Task<Result<Email>> ResetAsync(AccountId account, string id, string passwordHash, bool forgetsPhone, Operation operation) =>
        ChangeAsync(account, id, operation, "reset", (user, now) => user with
        {
            PasswordHash = passwordHash,
            HasTemporaryPassword = true,
            PasswordLapsesAt = now + TemporaryPasswordLasts,
            Phone = forgetsPhone ? null : user.Phone,
        });

    private static bool IsOwn(string id, Operation operation) => User.IdOf(new Email(operation.By.Actor)) == id;

    private static void Report(Transaction transaction, Author by, string what, User? before, User? after)
    {
        var user = (after ?? before)!;
        var keepsWarnings = after is { Role: Role.Owner, Phone: not null };
        var record = ActivityLog.Describe(transaction, by, user.Account, $"user.{what}", user.Email.Value, ViewOf(before),
            ViewOf(after)) with
        {
            IsLiveOnly = true,
            FormerOwnerPhone = before?.Role == Role.Owner && !keepsWarnings ? before.Phone : null,
        };
        ActivityLog.Add(transaction, record);
        if (by == Author.Finova) return;

        var text = user.Role == Role.Staff
            ? $"Finova staff: {user.Email} was {what} by {by.Actor}."
            : TellOwners.Warning(user.Account, $"the team member {user.Email} was {what} by {(by.IsStaff ? "our staff" : by.Actor)}.").Text;
        transaction.Start(new TellOwners(user.Account, text)
        {
            // An owner who loses their place hears of that, and is never left to a merged text that would go to the others alone.
            CanBeMerged = user.Role != Role.Staff && record.FormerOwnerPhone is null,
            IsForFormerPhones = record.FormerOwnerPhone is not null,
        });
    }

    private static MemberView? ViewOf(User? user) =>
        user is null ? null : new(user.Role, user.EntityIds, Rights.Of(user).StaffRoles, user.Phone is not null, user.HasTemporaryPassword);

    private async Task<Result<Email>> ChangeAsync(
        AccountId account, string id, Operation operation, string what, Func<User, DateTimeOffset, User?> change) =>
        !Base32.IsValid(id, 20) ? Absent
        : await writer.WriteOnceAsync<Email>(User.PartitionOf(id), operation, async transaction =>
        {
            if (await transaction.ReadAsync<User>(User.RowKey) is not { } user || user.Account != account) return Absent;
            var changed = change(user, transaction.Now);
            if (changed is null) await transaction.RemoveAsync(User.RowKey);
            else transaction.Put(User.RowKey, changed with { SignIns = [] });
            if (changed?.PasswordHash != user.PasswordHash) await transaction.RemoveAsync(Limits.RowKey);
            Report(transaction, operation.By, what, user, changed);
            return user.Email;
        });

    private sealed record MemberView(
        Role Role, IReadOnlyList<MerchantId>? EntityIds, IReadOnlyList<StaffRole>? StaffRoles, bool HasPhone, bool HasTemporaryPassword);
}
