using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Uncertainty;

/// <summary>What random numbers are for. The values are part of every result, so they never change.</summary>
internal enum Purpose
{
    Realisation = 1,
    Signal = 2,
    SignalIsTrue = 3,
    DesignSample = 4,
    Strategy = 5,
}

/// <summary>
/// Counter-based random numbers: SplitMix64 (Steele, Lea and Flood, 2014) started at a hash of seed, purpose, period and
/// participant, and indexed by scenario.
/// </summary>
internal readonly struct RandomStream
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;
    private const ulong FirstMultiplier = 0xBF58476D1CE4E5B9;
    private const ulong SecondMultiplier = 0x94D049BB133111EB;
    private const int Group = 2 * Column.Lanes;

    private readonly ulong _key;

    public RandomStream(long seed, Purpose purpose) => _key = Branch(Branch(0, (ulong)seed), (ulong)purpose);

    private RandomStream(ulong key) => _key = key;

    /// <summary>An independent stream for a period, a day or any other number.</summary>
    public RandomStream At(int index) => new(Branch(_key, (ulong)index));

    /// <summary>An independent stream for a participant.</summary>
    public RandomStream For(string id)
    {
        ulong key = Branch(_key, ulong.MaxValue);
        foreach (char letter in id)
        {
            key = Branch(key, letter);
        }

        return new(key);
    }

    /// <summary>Uniform strictly between 0 and 1.</summary>
    public double Uniform(int scenario) => ((Mix(_key + (ulong)scenario * Gamma) >> 12) + 0.5) / (1UL << 52);

    /// <summary>Standard normal numbers for a stretch of scenarios, into a padded array.</summary>
    public void FillNormal(Interval scenarios, Span<double> target)
    {
        int skipped = scenarios.First % Group;
        if (skipped == 0)
        {
            FillGroups(scenarios.First / Group, scenarios.Count, target);
            return;
        }

        double[] aligned = new double[ColumnPool.Padded(skipped + scenarios.Count)];
        FillGroups(scenarios.First / Group, aligned.Length, aligned);
        aligned.AsSpan(skipped, scenarios.Count).CopyTo(target);
    }

    /// <summary>Each 64 random bits give a pair of normals, for scenarios eight apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillGroups(int firstGroup, int count, Span<double> target)
    {
        VectorCursor cursor = new(target, count);
        var counters = Vector512.Create(_key + (ulong)firstGroup * Column.Lanes * Gamma) + Vector512<ulong>.Indices * Gamma;
        for (nuint at = 0; at < (nuint)count; at += Group, counters += Vector512.Create(unchecked(Column.Lanes * Gamma)))
        {
            var bits = (counters ^ (counters >> 30)) * FirstMultiplier;
            bits = (bits ^ (bits >> 27)) * SecondMultiplier;
            cursor.Store(at, (bits ^ (bits >> 31)).AsDouble());
        }

        // Short loops let the processor work on several groups at once, which one long chain of steps does not.
        for (nuint at = 0; at < (nuint)count; at += Group)
        {
            cursor.Store(at + Column.Lanes, BoxMuller.SquaredRadius(cursor.Load(at).AsUInt64()));
        }

        for (nuint at = 0; at < (nuint)count; at += Group)
        {
            var (first, second) = BoxMuller.Pair(cursor.Load(at).AsUInt64(), cursor.Load(at + Column.Lanes));
            cursor.Store(at, first);
            cursor.Store(at + Column.Lanes, second);
        }
    }

    private static ulong Branch(ulong key, ulong index) => Mix(Mix(key + Gamma) ^ (index * SecondMultiplier));

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
