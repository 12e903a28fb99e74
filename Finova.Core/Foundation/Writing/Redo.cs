using System.Globalization;
using System.Text.Json;

namespace Finova.Core.Foundation;

/// <summary>A backup's request, kept in a head, that each commit also store one row which repeats all that it changed.</summary>
/// <param name="Until">In real time, so that a backup which dies burdens nobody for long.</param>
public sealed record Redo(Stamp Owner, DateTimeOffset Until)
{
    public const string Prefix = "redo:";

    public static string RowKeyOf(long version) => Prefix + version.ToString("D12", CultureInfo.InvariantCulture);

    public static KeyRange Range(long first, long last) => new(RowKeyOf(first), RowKeyOf(last + 1));

    /// <summary>Each row's key with its new JSON, or with null if it was deleted.</summary>
    public static IEnumerable<(string Key, string? Json)> ChangesIn(Row row) => JsonElement.Parse(row.KnownJson()).EnumerateObject()
        .Select(change => (change.Name, change.Value.ValueKind == JsonValueKind.Null ? null : change.Value.GetRawText()));

    /// <summary>Rows are set in as they are. As JSON strings they would grow several times over.</summary>
    internal static Write RowOf(long version, IEnumerable<Write> writes) => new(WriteKind.Upsert, RowKeyOf(version), "{" + string.Join(',',
        writes.Select(write => $"{JsonSerializer.Serialize(write.Key)}:{(write.Kind == WriteKind.Delete ? "null" : write.Json)}")) + "}");
}
