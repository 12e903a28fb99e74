using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A new signing secret. Its text goes to the vault and, once, to the merchant; tables hold only its name.</summary>
public sealed class SigningSecret(string vaultName, string text)
{
    public const string Prefix = "whsec_";

    public string VaultName => vaultName;
    public string Text => text;

    public static SigningSecret Of(Operation operation, string purpose) =>
        new($"signing-{operation.Text($"{purpose} name", 24)}", Prefix + Convert.ToBase64String(operation.Bytes(purpose, 24)));

    /// <summary>The step before a write that names these secrets. It never refuses.</summary>
    public static async Task<Refusal?> StoreAsync(SecretCache vault, params SigningSecret?[] secrets)
    {
        foreach (var secret in secrets.OfType<SigningSecret>()) await vault.WriteAsync(secret.VaultName, secret.Text);
        return null;
    }
}
