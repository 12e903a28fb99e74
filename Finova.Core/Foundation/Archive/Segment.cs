using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace Finova.Core.Foundation;

public enum ChangeKind
{
    /// <summary>A commit that is about to be sent. It may yet lose to another of its version.</summary>
    Intent,

    /// <summary>That commit has happened.</summary>
    Confirmation,

    /// <summary>Rows of a table without heads have been written.</summary>
    Fact,
}

/// <param name="Json">Null if the row was deleted.</param>
public sealed record ChangedRow(string Key, string? Json, int Format);

/// <param name="At">In real time, by the clock of the instance that made it.</param>
/// <param name="Rank">A commit's version. Of two facts about a row, the higher rank stands, and failing that the later.</param>
/// <param name="Id">A commit's, as its head has it.</param>
/// <param name="Parent">The id of the commit before it, which it proves to have happened.</param>
public sealed record Change(
    ChangeKind Kind, Partition Partition, DateTimeOffset At, long Rank, IReadOnlyList<ChangedRow> Rows, string? Id = null,
    string? Parent = null);

/// <summary>One blob of the log of changes: what one instance had to say at one moment.</summary>
/// <param name="Previous">The name of that instance's segment before this, so that a missing one is noticed.</param>
public sealed record Segment(string? Previous, IReadOnlyList<Change> Changes, int Format = Write.CurrentFormat)
{
    private const string TimeFormat = "yyyyMMdd'/'HHmmssfff";
    private const int TimeLength = 18, HashLength = 16;

    public static string PrefixOf(string ledger, DateTimeOffset day) =>
        $"{ledger}/{day.UtcDateTime.ToString("yyyyMMdd", CultureInfo.InvariantCulture)}/";

    public static DateTimeOffset TimeOf(string name) => DateTimeOffset.ParseExact(
        name.AsSpan(name.IndexOf('/') + 1, TimeLength), TimeFormat, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    /// <summary>Null if the bytes are not those that the name was made for.</summary>
    public static Segment? Unpack(string name, byte[]? bytes)
    {
        if (bytes is null || !name.EndsWith(HashOf(bytes), StringComparison.Ordinal)) return null;
        using var text = new StreamReader(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress));
        return Stored.Parse<Segment>(text.ReadToEnd());
    }

    /// <summary>The name ends in the hash of the bytes.</summary>
    public (string Name, byte[] Bytes) Pack(string ledger, DateTimeOffset now)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest)) gzip.Write(Encoding.UTF8.GetBytes(Stored.Json(this)));
        var bytes = packed.ToArray();
        return ($"{ledger}/{now.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)}-{HashOf(bytes)}", bytes);
    }

    private static string HashOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..HashLength];
}
