using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum Role { Owner, Developer, Viewer, Staff }

/// <summary>A person who signs in. Each has a partition named for their email, which keeps emails unique and holds their limits.</summary>
/// <param name="Account">For staff, <see cref="AccountId.Platform"/>.</param>
public sealed record User(Email Email, Stamp Stamp, AccountId Account, Role Role, string PasswordHash) : IListed
{
    public const string RowKey = "user";

    /// <summary>Someone else chose the password, so it must be changed before anything else.</summary>
    public bool HasTemporaryPassword { get; init; } = true;

    public PhoneNumber? Phone { get; init; }
    public IReadOnlyList<SignIn> SignIns { get; init; } = [];

    public string Id => IdOf(Email);

    /// <summary>What the dashboard lets them do is what a key with these scopes could. Only an owner manages the team and KYC.</summary>
    public IReadOnlyList<Scope> Scopes => Role switch
    {
        Role.Owner or Role.Developer => Scope.All,
        Role.Viewer => [.. Scope.All.Where(scope => scope.Value.EndsWith(":read", StringComparison.Ordinal))],
        _ => [],
    };

    public static string IdOf(Email email) => Base32.Hash(email.Value, 20);

    public static Partition PartitionOf(string id) => new(Table.Accounts, $"user-{id}");
}

/// <summary>Keeps passwords as slow, salted hashes.</summary>
public interface IPasswordHashes
{
    string Hash(string password);

    bool Matches(string hash, string password);
}
