using System.Security.Cryptography;
using System.Text;
using Finova.Core.Foundation;

namespace Finova.Core.Merchants;

/// <summary>A key as its holder has it: <c>sk_test_&lt;id&gt;.&lt;secret&gt;</c>. The id begins with its account's.</summary>
public sealed class KeyText(Mode mode, string id, string secret)
{
    private const int IdLength = AccountId.Length + 10, SecretLength = 48;

    public Mode Mode => mode;
    public string Id => id;
    public AccountId Account => new(id[..AccountId.Length]);
    public string VaultName => $"api-key-{id}";

    /// <summary>A plain hash is enough, since the secret is 240 random bits.</summary>
    public string Hash => Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(Reveal())));

    public static KeyText New(AccountId account, Mode mode, Operation operation) =>
        new(mode, account + operation.Text("key id", IdLength - AccountId.Length), operation.Text("key secret", SecretLength));

    public static bool IsId(string text) => Base32.IsValid(text, IdLength);

    public static Result<KeyText> Parse(string text) =>
        text.Split('_') is ["sk", var env and ("test" or "live"), var rest] && rest.Split('.') is [var id, var secret]
        && IsId(id) && Base32.IsValid(secret, SecretLength)
            ? new KeyText(Modes.Named(env), id, secret)
            : KeyAuthenticator.Invalid;

    public string Reveal() => $"sk_{mode.Name()}_{id}.{secret}";
}
