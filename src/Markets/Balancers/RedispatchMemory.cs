using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Balancers;

/// <summary>
/// Redispatches that were worked out already, for scenarios that meet the very same weather. A redispatch depends on
/// nothing but its schedule and its realisation, so forgetting one costs only time.
/// </summary>
internal sealed class RedispatchMemory
{
    private const int MostValues = 3_000_000;

    private readonly Dictionary<((int, int) Schedule, long Realisation), int> _starts = [];

    /// <summary>Each entry in turn: realisation, prices, cost, dump, and then who moved how, ended by -1.</summary>
    private double[] _values = [];
    private int _count;

    /// <summary>Tells the schedule that is being balanced from all others since the memory was cleared.</summary>
    public (int Period, int Place) Schedule { get; set; }

    public void Clear()
    {
        _starts.Clear();
        _count = 0;
    }

    /// <param name="key">The realisation. Every one has the same length until the memory is cleared.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRecall(ReadOnlySpan<double> key, Balancing result)
    {
        if (!_starts.TryGetValue((Schedule, Hash(key)), out int at)
            || !MemoryMarshal.AsBytes(key).SequenceEqual(MemoryMarshal.AsBytes(_values.AsSpan(at, key.Length))))
        {
            return false;
        }

        double[] values = _values;
        Array.Copy(values, at += key.Length, result.Prices, 0, result.Prices.Length);
        at += result.Prices.Length;
        result.Clear();
        (result.Cost, result.Dumped) = (values[at], values[at + 1]);
        for (at += 2; (int)values[at] is var bid and >= 0; at += 4)
        {
            (result.Activated[bid], result.Curtailed[bid], result.ServedLate[bid]) = (values[at + 1], values[at + 2], values[at + 3]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remember(ReadOnlySpan<double> key, Balancing result)
    {
        if (_count > MostValues)
        {
            Clear();
        }

        if (_count + key.Length + result.Prices.Length + 4 * result.Activated.Length + 3 is var most && most > _values.Length)
        {
            Array.Resize(ref _values, 2 * most);
        }

        var (values, at) = (_values, _count);
        _starts[(Schedule, Hash(key))] = at;
        key.CopyTo(values.AsSpan(at));
        result.Prices.CopyTo(values, at += key.Length);
        at += result.Prices.Length;
        (values[at++], values[at++]) = (result.Cost, result.Dumped);
        for (int bid = 0; bid < result.Activated.Length; bid++)
        {
            if (result.Activated[bid] != 0 || result.Curtailed[bid] != 0 || result.ServedLate[bid] != 0)
            {
                (values[at++], values[at++], values[at++], values[at++]) = (bid, result.Activated[bid], result.Curtailed[bid], result.ServedLate[bid]);
            }
        }

        values[at] = -1;
        _count = at + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Hash(ReadOnlySpan<double> key)
    {
        long hash = 0;
        foreach (double value in key)
        {
            hash = long.RotateLeft((hash ^ BitConverter.DoubleToInt64Bits(value)) * 0x2545F4914F6CDD1D, 29);
        }

        return hash;
    }
}
