using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    Play = 6,
    Trip = 7,
    ImbalanceSignal = 8,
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

    private static readonly double[] StepsToLane = [.. Enumerable.Range(0, Column.Lanes).Select(lane => BitConverter.UInt64BitsToDouble((ulong)lane * Gamma))];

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

    /// <summary>Uniform numbers from 0 to below 1 for a stretch of scenarios, into a padded array.</summary>
    public void FillUniform(Interval scenarios, Span<double> target)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            FillUniform<WideLanes>(scenarios, target);
        }
        else
        {
            FillUniform<PlainLanes>(scenarios, target);
        }
    }

    /// <summary>Each 64 random bits give a pair of normals, for scenarios eight apart.</summary>
    public void FillGroups<T>(int firstGroup, int count, Span<double> target)
        where T : struct, ILanes<T>
    {
        // Short loops let the processor work on several groups at once, which one long chain of steps does not.
        VectorCursor cursor = new(target, count);
        for (nuint lane = 0; lane < Column.Lanes; lane += T.Count)
        {
            Hash<T>(_key + (ulong)firstGroup * Column.Lanes * Gamma, cursor, lane, (nuint)count);
            FindRadii<T>(cursor, lane, (nuint)count);
            Turn<T>(cursor, lane, (nuint)count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Hash<T>(ulong start, VectorCursor cursor, nuint lane, nuint count)
        where T : struct, ILanes<T>
    {
        var counters = T.AddBits(T.AllBits(start), T.Load(ref MemoryMarshal.GetArrayDataReference(StepsToLane), lane));
        for (nuint at = lane; at < count; at += Group, counters = T.AddBits(counters, T.AllBits(unchecked(Column.Lanes * Gamma))))
        {
            cursor.Store(at, Mix(counters));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Mix<T>(T counters)
        where T : struct, ILanes<T>
    {
        var bits = T.MultiplyBits(counters ^ (counters >>> 30), FirstMultiplier);
        bits = T.MultiplyBits(bits ^ (bits >>> 27), SecondMultiplier);
        return bits ^ (bits >>> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindRadii<T>(VectorCursor cursor, nuint lane, nuint count)
        where T : struct, ILanes<T>
    {
        for (nuint at = lane; at < count; at += Group)
        {
            cursor.Store(at + Column.Lanes, BoxMuller.SquaredRadius(cursor.Load<T>(at)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn<T>(VectorCursor cursor, nuint lane, nuint count)
        where T : struct, ILanes<T>
    {
        for (nuint at = lane; at < count; at += Group)
        {
            BoxMuller.Pair(cursor.Load<T>(at), cursor.Load<T>(at + Column.Lanes), out var first, out var second);
            cursor.Store(at, first);
            cursor.Store(at + Column.Lanes, second);
        }
    }

    /// <summary>Random bits become the fraction of a number from 1 to 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillUniform<T>(Interval scenarios, Span<double> target)
        where T : struct, ILanes<T>
    {
        VectorCursor cursor = new(target, scenarios.Count);
        T one = T.All(1), step = T.AllBits(unchecked(T.Count * Gamma));
        var counters =
            T.AddBits(T.AllBits(_key + (ulong)scenarios.First * Gamma), T.Load(ref MemoryMarshal.GetArrayDataReference(StepsToLane), 0));
        for (nuint at = 0; at < (nuint)scenarios.Count; at += T.Count, counters = T.AddBits(counters, step))
        {
            cursor.Store(at, ((Mix(counters) >>> 12) | one) - one);
        }
    }

    private void FillGroups(int firstGroup, int count, Span<double> target)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            FillGroups<WideLanes>(firstGroup, count, target);
        }
        else
        {
            FillGroups<PlainLanes>(firstGroup, count, target);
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
