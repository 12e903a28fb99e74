using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A new signing secret. Its text goes to the vault and, once, to the merchant; tables hold only its name.</summary>
public sealed class SigningSecret(string vaultName, string text)
{
    public const string Prefix = "whsec_";

    public string VaultName => vaultName;
    public string Text => text;

    public static async Task<SigningSecret> CreateAsync(SecretCache secrets, Operation operation, string purpose)
    {
        var secret = new SigningSecret(
            $"signing-{operation.Text($"{purpose} name", 24)}", Prefix + Convert.ToBase64String(operation.Bytes(purpose, 24)));
        await secrets.WriteAsync(secret.VaultName, secret.Text);
        return secret;
    }
}
