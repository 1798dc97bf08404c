namespace Windfall.Markets.Experiments.Roles;

internal enum ClearedBids
{
    /// <summary>With adaptive participants truthful.</summary>
    Standing,

    /// <summary>After they have moved their levers, alike in every scenario.</summary>
    Adapted,

    /// <summary>Those of each scenario of a tile, which are never cached.</summary>
    OfTile,

    /// <summary>In the auction whose prices value trade outside.</summary>
    Truthful,
}

/// <param name="Stage">Its place among the markets.</param>
internal readonly record struct ClearingKind(ClearedBids Bids, int Stage = 0);

/// <summary>
/// Clearings that are the same in every scenario, so that a silo solves each once for all its batches. A span's
/// clearings are a pure function of its key, so forgetting one costs only time.
/// </summary>
internal sealed class ClearingCache
{
    private const long MostBids = 1_000_000;

    private readonly Dictionary<Key, Entry> _entries = [];
    private readonly Queue<(Key Key, int Bids)> _oldestFirst = new();
    private long _bids;

    /// <param name="bids">How many bids the span clears, as a measure of its size.</param>
    public Clearing[] GetOrClear(Trial trial, ClearingKind kind, Interval span, int bids, Func<Clearing[]> clear)
    {
        var key = new Key(trial, kind, span);
        Entry? entry;
        lock (_entries)
        {
            if (!_entries.TryGetValue(key, out entry))
            {
                _entries[key] = entry = new();
                _oldestFirst.Enqueue((key, bids));
                for (_bids += bids; _bids > MostBids; _bids -= _oldestFirst.Dequeue().Bids)
                {
                    _entries.Remove(_oldestFirst.Peek().Key);
                }
            }
        }

        // A second batch waits here rather than solve the same span.
        lock (entry)
        {
            return entry.Clearings ??= clear();
        }
    }

    /// <summary>Where everybody stands after a span of linked periods, if that span is here and has been cleared.</summary>
    public CarriedState[]? StatesAfter(Trial trial, ClearingKind kind, Interval span)
    {
        lock (_entries)
        {
            return _entries.GetValueOrDefault(new(trial, kind, span))?.Clearings?[^1].Linked?.After;
        }
    }

    private readonly record struct Key(Trial Trial, ClearingKind Kind, Interval Span)
    {
        public bool Equals(Key other) =>
            (Trial.Point, Kind, Span) == (other.Trial.Point, other.Kind, other.Span) && Trial.Actions.SequenceEqual(other.Trial.Actions);

        public override int GetHashCode() => Trial.Actions.Aggregate(HashCode.Combine(Trial.Point, Kind, Span), HashCode.Combine);
    }

    private sealed class Entry
    {
        public Clearing[]? Clearings { get; set; }
    }
}
