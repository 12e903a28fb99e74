using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Finova.Core.Foundation;

/// <summary>Records as rows and messages. A property's name is part of the stored format: never rename one.</summary>
public static class Stored
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        IgnoreReadOnlyProperties = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(StoredFamilies.Describe),
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new TextConverter() },
    };

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T Parse<T>(string json) => JsonSerializer.Deserialize<T>(json, Options)!;

    /// <summary>Gives the value, unless a later release wrote it.</summary>
    public static T IfKnown<T>(T value, int format, string what) =>
        format <= Write.CurrentFormat ? value : throw new NewerFormatException(what, format);

    public static string KnownJson(this Row row) => IfKnown(row.Json, row.Format, $"Row {row.Key}");

    public static T As<T>(this Row row) => Parse<T>(row.KnownJson());

    /// <summary>Null for a row that is absent or that someone has made unreadable.</summary>
    internal static T? Readable<T>(Row? row) where T : class
    {
        try
        {
            return row?.As<T>();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or NotSupportedException)
        {
            return null;
        }
    }

    public static async Task<T?> ReadAsync<T>(this IStore store, Partition partition, string key) where T : class =>
        (await store.ReadAsync(partition, key))?.As<T>();

    public static Task UpsertAsync<T>(this IStore store, Partition partition, string key, T value) =>
        store.CommitAsync(partition, [new Write(WriteKind.Upsert, key, Json(value))]);

    /// <summary>A row that is already gone is no error.</summary>
    public static Task DeleteAsync(this IStore store, Partition partition, string key) =>
        store.CommitAsync(partition, [new Write(WriteKind.Delete, key)]);

    /// <summary>Reads up to <paramref name="limit"/> rows, through any short or empty pages.</summary>
    public static async Task<List<Row>> ReadRangeAsync(this IStore store, Partition partition, KeyRange range, int limit)
    {
        List<Row> rows = [];
        if (string.CompareOrdinal(range.From, range.Before) >= 0) return rows;
        string? continuation = null;
        do
        {
            var page = await store.ReadPageAsync(partition, range, Math.Min(limit - rows.Count, StoreLimits.MaxPageRows), continuation);
            rows.AddRange(page.Rows);
            continuation = page.Continuation;
        }
        while (continuation is not null && rows.Count < limit);
        return rows;
    }

    /// <summary>Every row of a range, holding one page in memory at a time.</summary>
    public static async IAsyncEnumerable<Row> ScanAsync(this IStore store, Partition partition, KeyRange range)
    {
        string? continuation = null;
        do
        {
            var page = await store.ReadPageAsync(partition, range, StoreLimits.MaxPageRows, continuation);
            foreach (var row in page.Rows) yield return row;
            continuation = page.Continuation;
        }
        while (continuation is not null);
    }
}

public sealed class NewerFormatException(string what, int format)
    : Exception($"{what} is in format {format}, and this release reads up to format {Write.CurrentFormat}. Upgrade Finova; the data is untouched.");
