using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <summary>One line of a table's file.</summary>
/// <param name="Json">Null if the row was deleted.</param>
/// <param name="IsRedo">A change made during the copy. It overrides any earlier line for its row.</param>
public sealed record SavedRow(string Partition, string Key, int Format, string? Json, bool IsRedo = false)
{
    public static SavedRow Of(Partition partition, Row row) => new(partition.Key, row.Key, row.Format, row.Json);
}

/// <summary>A table as gzipped lines of JSON, streamed in both directions. The checksum is that of the file's bytes.</summary>
internal static class TableFile
{
    public static async Task<ManifestFile> WriteAsync(
        IBackupFiles files, string backup, Table table, string? name, IAsyncEnumerable<SavedRow> rows, Watcher watcher)
    {
        using var sha256 = SHA256.Create();
        var (count, step) = (0L, $"Saving {table}");
        await using (var file = await files.CreateAsync(PathOf(backup, name ?? table.ToString())))
        await using (var hashed = new CryptoStream(file, sha256, CryptoStreamMode.Write, leaveOpen: true))
        await using (var text = new StreamWriter(new GZipStream(hashed, CompressionLevel.Optimal, leaveOpen: true), bufferSize: 1 << 16))
        {
            await foreach (var row in rows)
            {
                await text.WriteAsync(Wire.Json(row) + "\n");
                watcher.Reached(step, ++count);
            }
        }
        return new ManifestFile(table.ToString(), count, Convert.ToHexStringLower(sha256.Hash!), name);
    }

    /// <summary>Throws on damage, at the latest after the last row. So a file is read through once before it is used.</summary>
    public static async IAsyncEnumerable<SavedRow> ReadAsync(IBackupFiles files, string backup, ManifestFile expected)
    {
        var path = PathOf(backup, expected.Name ?? expected.Table);
        await using var file = await files.OpenAsync(path) ?? throw new BackupException($"Backup {backup} is damaged: {path} is missing.");
        using var sha256 = SHA256.Create();
        await using var hashed = new CryptoStream(file, sha256, CryptoStreamMode.Read, leaveOpen: true);
        using var text = new StreamReader(new GZipStream(hashed, CompressionMode.Decompress, leaveOpen: true), bufferSize: 1 << 16);
        var count = 0L;
        for (; await NextAsync() is { } row; count++) yield return row;
        await hashed.CopyToAsync(Stream.Null);
        if (count != expected.Rows || Convert.ToHexStringLower(sha256.Hash!) != expected.Sha256) throw Damaged(null);

        async Task<SavedRow?> NextAsync()
        {
            try
            {
                return await text.ReadLineAsync() is { } line ? JsonSerializer.Deserialize<SavedRow>(line, Wire.Options) : null;
            }
            catch (Exception error) when (error is InvalidDataException or JsonException)
            {
                throw Damaged(error);
            }
        }

        BackupException Damaged(Exception? cause) => new($"Backup {backup} is damaged: {path} was altered or cut short.", cause);
    }

    private static string PathOf(string backup, string table) => $"{backup}/{table.ToLowerInvariant()}.jsonl.gz";
}
