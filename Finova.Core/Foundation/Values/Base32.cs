using System.Security.Cryptography;
using System.Text;

namespace Finova.Core.Foundation;

/// <summary>Crockford's alphabet in lower case. It sorts in order, and is safe in table keys, vault names and URLs.</summary>
public static class Base32
{
    public const string Alphabet = "0123456789abcdefghjkmnpqrstvwxyz";

    /// <summary>One character for each byte, from its low five bits.</summary>
    public static string Text(byte[] bytes, int length) => new([.. bytes.Take(length).Select(b => Alphabet[b & 31])]);

    /// <summary>How outside text becomes part of a key. Up to 32 characters, which is 160 bits.</summary>
    public static string Hash(string text, int length = 32) => Text(SHA256.HashData(Encoding.UTF8.GetBytes(text)), length);

    public static string Encode(long value, int length) =>
        new([.. Enumerable.Range(1, length).Select(place => Alphabet[(int)(value >> (5 * (length - place))) & 31])]);

    public static long Decode(string text) => text.Aggregate(0L, (value, c) => (value << 5) + Alphabet.IndexOf(c));

    public static string Invert(string text) => new([.. text.Select(c => Alphabet[31 - Alphabet.IndexOf(c)])]);

    public static bool IsValid(string text, int length) => text.Length == length && text.All(Alphabet.Contains);
}
