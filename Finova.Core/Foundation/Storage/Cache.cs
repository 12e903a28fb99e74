using System.Diagnostics.CodeAnalysis;

namespace Finova.Core.Foundation;

/// <summary>A bounded map that forgets what has gone longest unused: when its young half fills, the old half is dropped.</summary>
public sealed class Cache<TKey, TValue>(int capacity) where TKey : notnull
{
    private readonly Lock _gate = new();
    private Dictionary<TKey, TValue> _young = [];
    private Dictionary<TKey, TValue> _old = [];

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        lock (_gate)
        {
            if (_young.TryGetValue(key, out value)) return true;
            if (!_old.Remove(key, out value)) return false;
            Set(key, value);
            return true;
        }
    }

    public void Set(TKey key, TValue value)
    {
        lock (_gate)
        {
            if (_young.Count * 2 >= capacity && !_young.ContainsKey(key)) (_old, _young) = (_young, []);
            _young[key] = value;
        }
    }

    public void Remove(TKey key)
    {
        lock (_gate)
        {
            _young.Remove(key);
            _old.Remove(key);
        }
    }
}
