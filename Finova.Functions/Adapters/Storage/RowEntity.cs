using System.Text;
using Azure.Data.Tables;
using Finova.Core.Foundation;

namespace Finova.Functions.Adapters;

/// <summary>A row as Azure holds it: <c>Format</c>, and the JSON spread over <c>Json</c>, <c>Json1</c>, <c>Json2</c> and so on.</summary>
internal static class RowEntity
{
    /// <summary>A string property holds 64 KiB of UTF-16.</summary>
    private const int PieceChars = 32_000;

    public static TableEntity From(Partition partition, Write write)
    {
        var entity = new TableEntity(partition.Key, write.Key);
        if (write.Kind is WriteKind.Delete)
            return entity;

        entity[nameof(Row.Format)] = write.Format;
        var json = write.Json;
        for (int piece = 0, start = 0; piece == 0 || start < json.Length; piece++)
        {
            var end = Math.Min(start + PieceChars, json.Length);
            // Half of a surrogate pair cannot be written as UTF-8.
            if (end < json.Length && char.IsHighSurrogate(json[end - 1]))
                end--;
            entity[PieceName(piece)] = json[start..end];
            start = end;
        }
        return entity;
    }

    public static Row ToRow(TableEntity entity) =>
        new(entity.RowKey, (int)entity[nameof(Row.Format)], JsonOf(entity), entity.ETag.ToString());

    private static string JsonOf(TableEntity entity)
    {
        var first = entity.GetString(PieceName(0));
        if (first.Length < PieceChars - 1)
            return first;

        var json = new StringBuilder(first);
        for (var piece = 1; entity.GetString(PieceName(piece)) is { } text; piece++)
            json.Append(text);
        return json.ToString();
    }

    private static string PieceName(int piece) => piece == 0 ? nameof(Row.Json) : $"{nameof(Row.Json)}{piece}";
}
