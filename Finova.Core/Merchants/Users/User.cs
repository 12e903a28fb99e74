using System.Text.Json.Serialization;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

public enum Role { Owner, Developer, Viewer, Staff, Bursar }

/// <summary>All staff can look, which is all that <see cref="Support"/> does.</summary>
public enum StaffRole { Support, Compliance, Finance, Admin }

/// <summary>A person who signs in. Each has a partition named for their email, which keeps emails unique and holds their limits.</summary>
/// <param name="Account">For staff, <see cref="AccountId.Platform"/>.</param>
public sealed record User(Email Email, Stamp Stamp, AccountId Account, Role Role, string PasswordHash) : IListed
{
    public const string RowKey = "user";

    /// <summary>Someone else chose the password, so it must be changed before anything else.</summary>
    public bool HasTemporaryPassword { get; init; } = true;

    /// <summary>When a temporary password stops working. One that release 0.1 gave out never does.</summary>
    public DateTimeOffset? PasswordLapsesAt { get; init; }

    /// <summary>Null if they reach every entity.</summary>
    public IReadOnlyList<MerchantId>? EntityIds { get; init; }

    /// <summary>Null for staff of release 0.1, who hold them all.</summary>
    public IReadOnlyList<StaffRole>? StaffRoles { get; init; }

    public PhoneNumber? Phone { get; init; }
    public IReadOnlyList<SignIn> SignIns { get; init; } = [];

    public string Id => IdOf(Email);

    /// <summary>What the dashboard lets them do is what a key with these scopes could. Only an owner manages the team and KYC.</summary>
    [JsonIgnore]
    public IReadOnlyList<Scope> Scopes => Role switch
    {
        Role.Owner or Role.Developer => Scope.All,
        Role.Viewer => [.. Scope.All.Where(scope => scope.Value.EndsWith(":read", StringComparison.Ordinal))],
        Role.Bursar =>
        [
            Scope.EntitiesRead, Scope.TillAliasRead, Scope.TillAliasCreate, Scope.LedgerRead, Scope.SettlementsRead, Scope.PaymentsRead,
            Scope.PaymentsWrite, Scope.InvoicesRead, Scope.InvoicesWrite, Scope.CustomersRead, Scope.CustomersWrite,
        ],
        _ => [],
    };

    [JsonIgnore]
    public IReadOnlyList<StaffRole> RolesHeld => Role == Role.Staff ? StaffRoles ?? Enum.GetValues<StaffRole>() : [];

    public bool Holds(StaffRole role) => RolesHeld.Contains(role);

    public static string IdOf(Email email) => Base32.Hash(email.Value, 20);

    public static Partition PartitionOf(string id) => new(Table.Accounts, $"user-{id}");
}

/// <summary>Keeps passwords as slow, salted hashes.</summary>
public interface IPasswordHashes
{
    string Hash(string password);

    bool Matches(string hash, string password);
}
