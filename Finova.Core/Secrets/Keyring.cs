using System.Security.Cryptography;

namespace Finova.Core.Secrets;

/// <summary>Finova's own keys, one for each purpose. Each is made on first use and shared by all instances.</summary>
public sealed class Keyring(Claims claims, SecretCache secrets, Entropy entropy)
{
    private const string ClaimKind = "keyring";
    private const int NonceBytes = 12, TagBytes = 16;
    private readonly Cache<string, string> _names = new(64);

    /// <summary>Encrypts with AES-GCM. The text names its key, so it stays readable if the purpose gets a new one.</summary>
    public async Task<string> SealAsync(string purpose, byte[] plain)
    {
        var name = await NameAsync(purpose);
        using var cipher = new AesGcm(await KeyNamedAsync(name), TagBytes);
        var (nonce, tag, sealedBytes) = (entropy.Bytes(NonceBytes), new byte[TagBytes], new byte[plain.Length]);
        cipher.Encrypt(nonce, plain, sealedBytes, tag);
        return $"{name}:{Convert.ToBase64String([.. nonce, .. tag, .. sealedBytes])}";
    }

    public async Task<byte[]> OpenAsync(string sealedText)
    {
        var parts = sealedText.Split(':');
        using var cipher = new AesGcm(await KeyNamedAsync(parts[0]), TagBytes);
        var bytes = Convert.FromBase64String(parts[1]);
        var plain = new byte[bytes.Length - NonceBytes - TagBytes];
        cipher.Decrypt(bytes.AsSpan(0, NonceBytes), bytes.AsSpan(NonceBytes + TagBytes), bytes.AsSpan(NonceBytes, TagBytes), plain);
        return plain;
    }

    private async Task<byte[]> KeyNamedAsync(string name) => Convert.FromBase64String(await secrets.ReadAsync(name));

    private async Task<string> NameAsync(string purpose)
    {
        if (_names.TryGet(purpose, out var name)) return name;
        if (await claims.FindAsync<CurrentKey>(ClaimKind, purpose) is not { } current)
        {
            // The vault has no conditional write, so racing instances each store their own key and a claim picks one.
            var candidate = new CurrentKey($"keyring-{purpose}-{entropy.Text(12)}");
            await secrets.WriteAsync(candidate.VaultName, Convert.ToBase64String(entropy.Bytes(32)));
            current = await claims.ClaimAsync(ClaimKind, purpose, candidate);
        }
        _names.Set(purpose, current.VaultName);
        return current.VaultName;
    }

    private sealed record CurrentKey(string VaultName);
}
