using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Finova.Core.Merchants;
using Finova.Core.Products;

namespace Finova.Local.Sandbox;

internal sealed record SandboxLogin(string Email, string Password);

internal sealed record SandboxLogins(SandboxLogin Merchant, SandboxLogin Staff, SandboxLogin? SecondStaff = null);

/// <summary>
/// The three sign-ins in sandbox.json. Each has its phone enrolled and its password settled, so only the SMS code is left to do.
/// </summary>
internal sealed class SandboxUsers(DataFolder folder, IStore store, Writer writer, UserActions users, Entropy entropy)
{
    private const string StateFile = "logins.json";

    public async Task<SandboxLogins> PrepareAsync(AccountId demo)
    {
        var logins = folder.Read<SandboxLogins>(StateFile) is { } kept && (await FindAsync(kept.Merchant.Email))?.Account == demo
            ? kept
            : new SandboxLogins(
                await AddAsync("merchant", demo, Role.Owner, "+255712000001"),
                await AddAsync("staff", AccountId.Platform, Role.Staff, "+255712000002"));

        // A folder of release 0.1 has only the first two.
        logins = logins with
        {
            SecondStaff = logins.SecondStaff ?? await AddAsync("second-staff", AccountId.Platform, Role.Staff, "+255712000003"),
        };
        folder.Write(StateFile, logins);
        return logins;
    }

    private Task<User?> FindAsync(string email) => store.ReadAsync<User>(User.PartitionOf(User.IdOf(new Email(email))), User.RowKey);

    private async Task<SandboxLogin> AddAsync(string name, AccountId account, Role role, string phone)
    {
        // Another data folder may have put its own on this storage.
        var suffix = await FindAsync($"{name}@finova.test") is null ? "" : $"-{entropy.Text(6)}";
        var request = new NewUser
        {
            Email = new Email($"{name}{suffix}@finova.test"),
            Role = role,
            Password = entropy.Text(16),
            StaffRoles = Enum.GetValues<StaffRole>(),
        };
        var email = (await users.AddAsync(account, request, Operation.Once(entropy))).Value;
        await writer.ChangeAsync(User.PartitionOf(User.IdOf(email)), async transaction =>
        {
            var user = (await transaction.ReadAsync<User>(User.RowKey))!;
            transaction.Put(User.RowKey, user with { HasTemporaryPassword = false, Phone = new PhoneNumber(phone) });
        });
        return new SandboxLogin(email.Value, request.Password);
    }
}
