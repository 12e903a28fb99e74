namespace Finova.Core.Foundation;

/// <summary>Finova's own keys, one for each purpose. Each is made on first use and shared by all instances.</summary>
[Service]
public sealed class Keyring(Claims claims, SecretCache secrets, Entropy entropy)
{
    private const string ClaimKind = "keyring";
    private readonly Cache<string, string> _names = new(64);

    public async Task<byte[]> KeyAsync(string purpose) => await KeyNamedAsync(await NameAsync(purpose));

    /// <summary>The text names its key, so it stays readable if the purpose gets a new one.</summary>
    public async Task<string> SealAsync(string purpose, byte[] plain)
    {
        var name = await NameAsync(purpose);
        return $"{name}:{Convert.ToBase64String(Sealing.Seal(await KeyNamedAsync(name), entropy.Bytes(Sealing.NonceBytes), plain))}";
    }

    public async Task<byte[]> OpenAsync(string sealedText)
    {
        var parts = sealedText.Split(':');
        return Sealing.Open(await KeyNamedAsync(parts[0]), Convert.FromBase64String(parts[1]));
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
