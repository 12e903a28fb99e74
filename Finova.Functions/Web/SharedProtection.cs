using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;
using Finova.Core.Ledger;
using Microsoft.AspNetCore.DataProtection;

namespace Finova.Functions.Web;

/// <summary>
/// ASP.NET Core's data protection, keyed from Finova's keyring. Its own key ring lives on one instance's disk, so a form from
/// one instance would be refused by the next.
/// </summary>
public sealed class SharedProtection(Keyring keyring) : IDataProtectionProvider
{
    private byte[]? _key;

    /// <summary>The interface cannot wait for the vault, so this is awaited before a page uses it.</summary>
    public async Task LoadAsync() => _key ??= await keyring.KeyAsync("pages");

    public byte[] KeyFor(string purpose) =>
        HKDF.Expand(HashAlgorithmName.SHA256, _key ?? throw new InvalidOperationException("The key is not loaded."), 32,
            Encoding.UTF8.GetBytes(purpose));

    public IDataProtector CreateProtector(string purpose) => new Protector(this, purpose);

    private sealed class Protector(SharedProtection keys, string name) : IDataProtector
    {
        public IDataProtector CreateProtector(string purpose) => new Protector(keys, $"{name}\n{purpose}");

        public byte[] Protect(byte[] plaintext) =>
            Sealing.Seal(keys.KeyFor(name), RandomNumberGenerator.GetBytes(Sealing.NonceBytes), plaintext);

        public byte[] Unprotect(byte[] protectedData) => Sealing.Open(keys.KeyFor(name), protectedData);
    }
}
