using Finova.Core.Merchants;
using Microsoft.AspNetCore.Identity;

namespace Finova.Functions.Adapters;

/// <summary>ASP.NET Core's hasher. A hash records its own parameters, so older ones stay readable when the defaults rise.</summary>
public sealed class PasswordHashes : IPasswordHashes
{
    private readonly PasswordHasher<PasswordHashes> _hasher = new();

    public string Hash(string password) => _hasher.HashPassword(this, password);

    public bool Matches(string hash, string password) =>
        _hasher.VerifyHashedPassword(this, hash, password) != PasswordVerificationResult.Failed;
}
