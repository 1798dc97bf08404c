using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Windfall.Markets.Columns;

namespace Windfall.Markets.Solving;

/// <summary>
/// An optimum, and how it moves with the bounds that it rests on. While the matrix and the objective stay, so do its
/// duals, and so it is optimal wherever it is feasible.
/// </summary>
internal sealed class OptimalBasis
{
    /// <summary>Further from the known optimum than this, rounding could show.</summary>
    private const double LongestShift = 1e6;

    private readonly double[] _values;
    private readonly Resting[] _resting;
    private readonly Term[] _effects;
    private readonly int[] _firstEffect;

    /// <param name="values">By slot of a <see cref="BasisProbe"/>.</param>
    /// <param name="effects">How far each slot moves when a resting unknown moves by one, unknown after unknown.</param>
    /// <param name="firstEffect">By slot, and one more: where its effects begin.</param>
    public OptimalBasis(double[] values, Resting[] resting, Term[] effects, int[] firstEffect, double[] duals) =>
        (_values, _resting, _effects, _firstEffect, Duals, DualSolution) = (values, resting, effects, firstEffect, duals, new(double.NaN, [], duals));

    public double[] Duals { get; }

    public LpSolution DualSolution { get; }

    /// <summary>Worked out once it is needed.</summary>
    public Priced? Priced { get; set; }

    /// <summary>About how many numbers it holds.</summary>
    public int Size => 2 * (_values.Length + _effects.Length);

    /// <summary>The basis that answered the program's next solve the last time, which is a good first guess.</summary>
    public OptimalBasis? Follower { get; set; }

    public required BasisMemory Owner { get; init; }

    /// <summary>Moves the optimum to the probe's bounds.</summary>
    /// <returns>False if a bound that it rests on is gone, or far away.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveTo(BasisProbe probe)
    {
        var known = MemoryMarshal.Cast<double, Vector512<double>>(_values);
        var lowers = MemoryMarshal.Cast<double, Vector512<double>>(probe.Lower)[..known.Length];
        var uppers = MemoryMarshal.Cast<double, Vector512<double>>(probe.Upper)[..known.Length];
        var values = probe.Values;
        _values.CopyTo(values);
        for (int vector = 0; vector < known.Length; vector++)
        {
            var resting = _resting[vector];
            uint atUpper = resting.AtUpper & ~(uint)Vector512.Equals(uppers[vector], known[vector]).ExtractMostSignificantBits();
            uint moved = atUpper | (resting.AtLower & ~(uint)Vector512.Equals(lowers[vector], known[vector]).ExtractMostSignificantBits());
            for (; moved != 0; moved &= moved - 1)
            {
                int lane = BitOperations.TrailingZeroCount(moved), slot = vector * Column.Lanes + lane;
                double bound = (atUpper >> lane & 1) == 0 ? probe.Lower[slot] : probe.Upper[slot], shift = bound - _values[slot];
                if (!(Math.Abs(shift) <= LongestShift))
                {
                    return false;
                }

                values[slot] = bound;
                foreach (ref readonly var effect in _effects.AsSpan(_firstEffect[slot].._firstEffect[slot + 1]))
                {
                    values[effect.Variable] += shift * effect.Coefficient;
                }
            }
        }

        return true;
    }
}

/// <summary>A bit for each of eight slots that rests on that bound.</summary>
internal record struct Resting(byte AtLower, byte AtUpper);
