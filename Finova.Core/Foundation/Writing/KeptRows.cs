namespace Finova.Core.Foundation;

/// <summary>
/// Rows that this instance wrote and is about to change again, such as a webhook that it is delivering and that webhook's job.
/// They are kept across other instances' commits, which saves a busy book two reads for each payment. The head's ETag then no
/// longer vouches for them, so a commit that rests on one must check that row's own ETag.
/// </summary>
internal sealed class KeptRows
{
    private const int MaxRows = 4096;
    private readonly HashSet<string> _assumed = [];
    private Cache<string, (string Json, string ETag, int Era)> _rows = new(MaxRows);

    /// <summary>Counts the times that another instance was found to have committed.</summary>
    private int _era;

    public bool Has(string key) => _rows.TryGet(key, out _);

    public string? Read(string key)
    {
        if (!_rows.TryGet(key, out var row)) return null;
        if (row.Era != _era) _assumed.Add(key);
        return row.Json;
    }

    public void Add(string key, string json, string etag) => _rows.Set(key, (json, etag, _era));

    public void Remove(string key) => _rows.Remove(key);

    /// <summary>Another instance has committed, and may have changed any of them.</summary>
    public void Doubt() => _era++;

    public void Clear()
    {
        _rows = new(MaxRows);
        _assumed.Clear();
    }

    /// <summary>
    /// Makes the changes conditional on each doubtful row that was read to decide them. A row that they do not overwrite can carry
    /// no condition: this then gives false, and the decisions must be made again from what is stored.
    /// </summary>
    public bool TryGuard(Changes changes)
    {
        var isGuarded = true;
        foreach (var key in _assumed)
        {
            if (changes.Writes.TryGetValue(key, out var write) && _rows.TryGet(key, out var row))
            {
                var kind = write.Kind == WriteKind.Upsert ? WriteKind.Replace : write.Kind;
                changes.Writes[key] = write with { Kind = kind, ETag = row.ETag };
                continue;
            }
            Remove(key);
            isGuarded = false;
        }
        _assumed.Clear();
        return isGuarded;
    }
}
