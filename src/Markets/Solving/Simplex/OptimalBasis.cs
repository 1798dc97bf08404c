using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Solving.Simplex;

/// <summary>
/// An optimum, and how it moves with the bounds that it rests on. While the matrix and the objective stay, so do its
/// duals, and so it is optimal wherever it is feasible.
/// </summary>
/// <param name="optimum">By slot of a <see cref="BasisProbe"/>.</param>
/// <param name="effects">How far each slot moves when a resting unknown moves by one, unknown after unknown.</param>
/// <param name="firstEffect">By slot, and one more: where its effects begin.</param>
internal sealed class OptimalBasis(BasisMemory owner, double[] optimum, Resting[] resting, Term[] effects, int[] firstEffect, double[] duals)
{
    /// <summary>Further from the known optimum than this, rounding could show.</summary>
    private const double LongestShift = 1e6;

    public BasisMemory Owner => owner;

    public double[] Duals => duals;

    /// <summary>Worked out once it is needed.</summary>
    public Priced? Priced { get; set; }

    /// <summary>About how many numbers it holds.</summary>
    public int Size => 2 * (optimum.Length + effects.Length);

    /// <summary>The basis that answered the program's next solve the last time, which is a good first guess.</summary>
    public OptimalBasis? Follower { get; set; }

    /// <summary>Moves the optimum to the probe's bounds.</summary>
    /// <returns>False if a bound that it rests on is gone, or far away.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveTo(BasisProbe probe)
    {
        var known = MemoryMarshal.Cast<double, Vector512<double>>(optimum);
        Span<double> lower = probe.Lower, upper = probe.Upper, values = probe.Values;
        var lowers = MemoryMarshal.Cast<double, Vector512<double>>(lower)[..known.Length];
        var uppers = MemoryMarshal.Cast<double, Vector512<double>>(upper)[..known.Length];
        optimum.CopyTo(values);
        for (int vector = 0; vector < known.Length; vector++)
        {
            var sides = resting[vector];
            uint atUpper = sides.AtUpper & ~(uint)Vector512.Equals(uppers[vector], known[vector]).ExtractMostSignificantBits();
            uint moved = atUpper | (sides.AtLower & ~(uint)Vector512.Equals(lowers[vector], known[vector]).ExtractMostSignificantBits());
            for (; moved != 0; moved &= moved - 1)
            {
                int lane = BitOperations.TrailingZeroCount(moved), slot = vector * Column.Lanes + lane;
                double bound = (atUpper >> lane & 1) == 0 ? lower[slot] : upper[slot], shift = bound - optimum[slot];
                if (!(Math.Abs(shift) <= LongestShift))
                {
                    return false;
                }

                values[slot] = bound;
                foreach (ref readonly var effect in effects.AsSpan(firstEffect[slot], firstEffect[slot + 1] - firstEffect[slot]))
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
