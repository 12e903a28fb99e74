using Finova.Core.Foundation;

namespace Finova.Core.Products;

/// <summary>
/// Finds the good rows that may bill someone twice by mistake. Only a person can tell, so they are shown in the preview and
/// still issued. A row with an external id needs none of this.
/// </summary>
[Service]
public sealed class ImportDoubts(ImportParts parts)
{
    /// <summary>How many of an entity's latest imported rows a preview reads.</summary>
    private const int MaxEarlierRows = 20_000;

    /// <param name="earlier">The entity's imports, newest first.</param>
    public async Task<List<RowError>> FindAsync(ImportFile file, IEnumerable<Import> earlier)
    {
        var rows = file.Rows.Where(row => row.ExternalId is null).ToList();
        var issued = rows.Count == 0 ? [] : await IssuedAsync(earlier);
        var (keys, keysNow) = (issued.Select(line => line.Good!.Key).ToHashSet(), rows.Select(row => row.Key).ToHashSet());
        var dropped = issued.Where(line => !keysNow.Contains(line.Good!.Key)).ToLookup(line => (line.Good!.Name, line.Good.Memo));
        Dictionary<(string, string, Money), int> firstRows = [];
        List<RowError> doubts = [];
        foreach (var row in rows)
        {
            var said = (row.Name, row.Memo, row.MerchantAmount);
            var isRepeat = !firstRows.TryAdd(said, row.Row);
            if (keys.Contains(row.Key)) continue;
            if (isRepeat)
            {
                Doubt(row, ImportFile.Name, $"This row repeats row {firstRows[said]}, and will be a second bill.");
            }
            else if (dropped[(row.Name, row.Memo)].FirstOrDefault() is { } old)
            {
                Doubt(row, ImportFile.AmountName, $"This name and memo already have Lipa Number {old.Alias}, for "
                    + $"{old.Good!.MerchantAmount.Written}. This row will be a second bill. If it is a correction, close that number.");
            }
        }
        return doubts;

        void Doubt(ImportRow row, string column, string reason) => doubts.Add(new(row.Row, column, reason) { Name = row.Name });
    }

    private async Task<List<ImportLine>> IssuedAsync(IEnumerable<Import> imports)
    {
        var latest = imports.SelectMany(import => Enumerable.Range(0, import.PartsDone).Select(part => (import, part)));
        List<ImportLine> issued = [];
        foreach (var some in latest.Take(MaxEarlierRows / ImportParts.Size).Chunk(ImportParts.AtOnce))
        {
            var read = await Task.WhenAll(some.Select(one => parts.ReadAsync(one.import, one.part)));
            issued.AddRange(read.SelectMany(lines => lines ?? []).Where(line => line.Alias is not null));
        }
        return issued;
    }
}
