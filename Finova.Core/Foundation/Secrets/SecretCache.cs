namespace Finova.Core.Foundation;

/// <summary>The vault, remembered. A name never changes its value, so once warm no payment waits on the vault.</summary>
[Service]
public sealed class SecretCache(IVault vault)
{
    private readonly Cache<string, string> _known = new(20_000);
    private readonly Batcher<string, Done, string?> _reads = new((name, _) => vault.ReadAsync(name), int.MaxValue);

    /// <summary>Reads a secret that a table row names. Secrets are written before such a row, so it must be there.</summary>
    public async Task<string> ReadAsync(string name)
    {
        if (_known.TryGet(name, out var value)) return value;
        value = await _reads.AddAsync(name, default) ?? throw new UnavailableException($"The vault has no secret named {name}.");
        _known.Set(name, value);
        return value;
    }

    public async Task WriteAsync(string name, string value)
    {
        await vault.WriteAsync(name, value);
        _known.Set(name, value);
    }
}
