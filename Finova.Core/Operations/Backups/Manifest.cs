using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Finova.Core.Foundation;

namespace Finova.Core.Operations;

/// <param name="Table">A name rather than the enum, so that a table of a later release is recognised as one.</param>
/// <param name="Name">Null for a table's first file, which is named for the table.</param>
public sealed record ManifestFile(string Table, long Rows, string Sha256, string? Name = null);

/// <summary>What a backup holds. It is written last, so a backup without one never finished.</summary>
/// <param name="StartedAt">All that was stored before this real time is in the backup.</param>
/// <param name="DoubtFrom">Work begun since this business time may have finished after its book was copied.</param>
/// <param name="LoggedPayout">One name from the payout log, by which a restore knows that it was given the right log.</param>
public sealed record Manifest(
    int Format, string Name, DateTimeOffset StartedAt, DateTimeOffset DoubtFrom, string? LoggedPayout, IReadOnlyList<ManifestFile> Files)
{
    public const int CurrentFormat = 2;
    private const string FileName = "/manifest.json";

    /// <summary>The name under which its ledger was logging changes, if it was.</summary>
    public Stamp? Ledger { get; init; }

    /// <summary>In real time. Release 0.1 did not record it.</summary>
    public DateTimeOffset? FinishedAt { get; init; }

    public long Rows => Files.Sum(file => file.Rows);

    /// <summary>The names of the finished backups, oldest first.</summary>
    public static async Task<List<string>> NamesAsync(IBackupFiles files) => await files.ListAsync()
        .Where(path => path.EndsWith(FileName, StringComparison.Ordinal)).Select(path => path[..^FileName.Length])
        .Order(StringComparer.Ordinal).ToListAsync();

    public static async Task<Manifest> ReadAsync(IBackupFiles files, string name)
    {
        await using var stream = await files.OpenAsync(name + FileName)
            ?? throw new BackupException($"Backup {name} has no manifest: it does not exist, or never finished.");
        try
        {
            using var document = await JsonDocument.ParseAsync(stream);
            var content = document.RootElement.GetProperty("backup");
            if (content.GetProperty("format").GetInt32() is > CurrentFormat and var format) throw Newer(name, $"is in format {format}");
            if (document.RootElement.GetProperty("sha256").GetString() != Checksum(content.GetRawText())) throw new JsonException();
            var manifest = Stored.Parse<Manifest>(content.GetRawText()) with { Name = name };
            return manifest.Files.FirstOrDefault(file => !Enum.IsDefined(typeof(Table), file.Table)) is { } unknown
                ? throw Newer(name, $"has a table called {unknown.Table}")
                : manifest;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new BackupException($"Backup {name} is damaged: its manifest was altered or cut short.", error);
        }
    }

    public async Task WriteAsync(IBackupFiles files)
    {
        var content = Stored.Json(this);
        await using var stream = await files.CreateAsync(Name + FileName);
        await stream.WriteAsync(Encoding.UTF8.GetBytes($$"""{"backup":{{content}},"sha256":"{{Checksum(content)}}"}""" + "\n"));
    }

    internal static BackupException Newer(string name, string how) =>
        new($"Backup {name} {how}, which this release cannot read: upgrade Finova.");

    private static string Checksum(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
