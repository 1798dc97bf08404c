using System.Text.Json.Serialization;

namespace Windfall.Markets.Core;

/// <summary>A stretch of scenarios or periods.</summary>
internal readonly record struct Interval(int First, int Count)
{
    /// <summary>One past the last.</summary>
    [JsonIgnore]
    public int End => First + Count;

    public IEnumerable<Interval> Split(int size)
    {
        for (int first = First; first < End; first += Math.Min(size, End - first))
        {
            yield return new(first, Math.Min(size, End - first));
        }
    }
}
