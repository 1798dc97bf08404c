using System.Diagnostics.CodeAnalysis;

namespace Windfall.Markets.Games.Payoffs;

/// <summary>Remembers what has been used lately, up to about twice a size. What it forgets depends on its use alone.</summary>
internal sealed class RecentMemory<TKey, TValue>(int size)
    where TKey : notnull
{
    private Dictionary<TKey, TValue> _recent = [];
    private Dictionary<TKey, TValue> _older = [];

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        if (_recent.TryGetValue(key, out value))
        {
            return true;
        }

        if (!_older.TryGetValue(key, out value))
        {
            return false;
        }

        Set(key, value);
        return true;
    }

    public void Set(TKey key, TValue value)
    {
        if (_recent.Count >= size)
        {
            _older = _recent;
            _recent = [];
        }

        _recent[key] = value;
    }

    public void Clear()
    {
        _recent = [];
        _older = [];
    }
}
