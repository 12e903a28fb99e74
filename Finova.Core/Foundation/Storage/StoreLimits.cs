using System.Text.Encodings.Web;

namespace Finova.Core.Foundation;

/// <summary>
/// What Azure Table Storage refuses. Every store checks these itself and throws <see cref="ArgumentException"/>, because
/// Azurite lets some of them pass, and a mistake would otherwise first show in production.
/// </summary>
public static class StoreLimits
{
    public const int MaxWrites = 100;
    public const int MaxPageRows = 1000;

    /// <summary>Azure allows 1,024, but Azurite stops here.</summary>
    public const int MaxKeyChars = 512;

    /// <summary>A row holds 1 MiB as UTF-16. This leaves room for the keys and the property names.</summary>
    public const int MaxRowChars = 512_000;

    /// <summary>
    /// A total of JSON characters that fits in one commit even if each takes six bytes on the wire, as a quote does.
    /// A larger commit is refused only if it would pass Azure's 4 MiB.
    /// </summary>
    public const int MaxTransactionChars = 512_000;

    private const int MaxTransactionBytes = 4 * 1024 * 1024;
    private const int HeaderBytesPerWrite = 1024;

    /// <summary>A key travels twice: escaped in the body, and percent-encoded in the address.</summary>
    private const int KeyWireFactor = 4;

    /// <summary>Whether text may be a key as it is. Outside text that may not must be hashed, encoded or turned away.</summary>
    public static bool IsKey(string key) => key.Length <= MaxKeyChars && IsKeyText(key);

    public static void CheckRead(Partition partition, string key)
    {
        CheckKey(partition.Key);
        CheckKey(key);
    }

    /// <summary>Gives the most rows that the page may hold.</summary>
    public static int CheckPage(Partition partition, KeyRange range, int limit)
    {
        CheckKey(partition.Key);
        if (!IsKeyText(range.From) || !IsKeyText(range.Before))
            throw new ArgumentException("A range is bounded by text that a key may hold.", nameof(range));
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, 1);
        return Math.Min(limit, MaxPageRows);
    }

    public static void CheckCommit(Partition partition, IReadOnlyList<Write> writes)
    {
        CheckKey(partition.Key);
        if (writes.Count > MaxWrites)
            throw new ArgumentException($"A commit holds at most {MaxWrites} writes, not {writes.Count}.", nameof(writes));

        var keys = new HashSet<string>(writes.Count, StringComparer.Ordinal);
        foreach (var write in writes)
        {
            CheckKey(write.Key);
            if (!keys.Add(write.Key))
                throw new ArgumentException($"A commit writes each row once, but '{write.Key}' comes twice.", nameof(writes));
            if (write.Json.Length > MaxRowChars)
                throw new ArgumentException($"Row '{write.Key}' is longer than {MaxRowChars} characters.", nameof(writes));
            if (write.Kind is WriteKind.Replace && string.IsNullOrEmpty(write.ETag))
                throw new ArgumentException($"Replacing row '{write.Key}' needs its ETag.", nameof(writes));
        }

        // Ordinary commits are far too small to need their escapes counted.
        if (WireBytes(partition, writes, text => 6 * text.Length) > MaxTransactionBytes
            && WireBytes(partition, writes, text => JavaScriptEncoder.Default.Encode(text).Length) > MaxTransactionBytes)
        {
            throw new ArgumentException("A commit holds at most 4 MiB.", nameof(writes));
        }
    }

    private static int WireBytes(Partition partition, IReadOnlyList<Write> writes, Func<string, int> escaped) =>
        writes.Sum(write => HeaderBytesPerWrite + KeyWireFactor * (escaped(partition.Key) + escaped(write.Key)) + escaped(write.Json));

    private static void CheckKey(string key)
    {
        if (!IsKey(key))
            throw new ArgumentException($@"A key has at most {MaxKeyChars} characters, and no / \ # ? or control character.", nameof(key));
    }

    private static bool IsKeyText(string text)
    {
        foreach (var character in text)
        {
            if (char.IsControl(character) || character is '/' or '\\' or '#' or '?')
                return false;
        }
        return true;
    }
}
