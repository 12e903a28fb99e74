using System.Security.Cryptography;

namespace Finova.Core.Foundation;

/// <summary>AES-GCM, laid out as nonce, tag and ciphertext.</summary>
public static class Sealing
{
    public const int NonceBytes = 12;
    private const int TagBytes = 16;

    public static byte[] Seal(byte[] key, byte[] nonce, byte[] plain)
    {
        using var cipher = new AesGcm(key, TagBytes);
        var (tag, hidden) = (new byte[TagBytes], new byte[plain.Length]);
        cipher.Encrypt(nonce, plain, hidden, tag);
        return [.. nonce, .. tag, .. hidden];
    }

    /// <exception cref="CryptographicException">It was not sealed with this key, or has been changed.</exception>
    public static byte[] Open(byte[] key, byte[] bytes)
    {
        if (bytes.Length < NonceBytes + TagBytes) throw new CryptographicException("The sealed text is cut short.");
        using var cipher = new AesGcm(key, TagBytes);
        var plain = new byte[bytes.Length - NonceBytes - TagBytes];
        cipher.Decrypt(bytes.AsSpan(0, NonceBytes), bytes.AsSpan(NonceBytes + TagBytes), bytes.AsSpan(NonceBytes, TagBytes), plain);
        return plain;
    }
}
