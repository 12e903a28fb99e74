using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>Who belongs to an account. Each change ends that user's sign-ins.</summary>
[Service]
public sealed class UserActions(Writer writer, Lists lists, IPasswordHashes hashes)
{
    private const int MaxListed = 500;
    private static readonly Refusal Absent = Refusal.NotFound("user");

    public async Task<Result<Email>> AddAsync(AccountId account, NewUser request, Operation operation)
    {
        if (request.Role == Role.Staff != (account == AccountId.Platform))
            return Refusal.BadField("role", "is not one that this account has");
        var hash = hashes.Hash(request.Password);
        return await writer.WriteOnceAsync<Email>(User.PartitionOf(User.IdOf(request.Email)), operation, async transaction =>
        {
            if (await transaction.ExistsAsync(User.RowKey)) return Refusal.BadField("email", "already has a Finova sign-in");
            var user = new User(request.Email, transaction.NewStamp(), account, request.Role, hash);
            transaction.Add(User.RowKey, user);
            transaction.List(account.List("users"), user.Stamp, User.RowKey);
            await transaction.RemoveAsync(Limits.RowKey);
            return user.Email;
        });
    }

    public async Task<List<User>> ListAsync(AccountId account)
    {
        var query = new PageQuery { Limit = 100 };
        return await Lists.AllAsync(query, () => lists.PageAsync<User>(account.List("users"), query, user => user.Account == account))
            .Take(MaxListed).ToListAsync();
    }

    /// <summary>Nobody changes or removes themselves, so an account always keeps an owner.</summary>
    public async Task<Result<Email>> SetRoleAsync(User by, string id, Role role) =>
        by.Id == id || role == Role.Staff ? Refusal.InvalidState("Ask another owner to change your role.")
            : await ChangeAsync(by.Account, id, user => user with { Role = role });

    public async Task<Result<Email>> RemoveAsync(User by, AccountId account, string id) =>
        by.Id == id ? Refusal.InvalidState("You cannot remove yourself.") : await ChangeAsync(account, id, _ => null);

    /// <summary>For staff. It also lifts any lockout.</summary>
    public Task<Result<Email>> ResetAsync(AccountId account, string id, UserReset reset)
    {
        var hash = hashes.Hash(reset.Password);
        return ChangeAsync(account, id, user =>
            user with { PasswordHash = hash, HasTemporaryPassword = true, Phone = reset.ForgetPhone == true ? null : user.Phone });
    }

    private async Task<Result<Email>> ChangeAsync(AccountId account, string id, Func<User, User?> change) =>
        !Base32.IsValid(id, 20) ? Absent
        : await writer.WriteAsync<Email>(User.PartitionOf(id), async transaction =>
        {
            if (await transaction.ReadAsync<User>(User.RowKey) is not { } user || user.Account != account) return Absent;
            var changed = change(user);
            if (changed is null) await transaction.RemoveAsync(User.RowKey);
            else transaction.Put(User.RowKey, changed with { SignIns = [] });
            if (changed?.PasswordHash != user.PasswordHash) await transaction.RemoveAsync(Limits.RowKey);
            return user.Email;
        });
}
