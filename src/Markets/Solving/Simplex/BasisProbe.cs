using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Solving.Simplex;

/// <summary>A program's present bounds, and a point to try against them. Its slots are the variables, the rows and then the objective.</summary>
internal sealed class BasisProbe
{
    private readonly LinearProgram _program;
    private readonly AlignedArray _lower, _upper, _values;

    public BasisProbe(LinearProgram program)
    {
        (_program, Variables) = (program, program.VariableBounds.Count);
        ObjectiveSlot = Variables + program.RowBounds.Count;
        (_lower, _upper, _values) = (new(ObjectiveSlot + 1), new(ObjectiveSlot + 1), new(ObjectiveSlot + 1));
        Lower.Fill(double.NegativeInfinity);
        Upper.Fill(double.PositiveInfinity);
    }

    public int Variables { get; }

    public int ObjectiveSlot { get; }

    public Span<double> Lower => _lower.Span;

    public Span<double> Upper => _upper.Span;

    public Span<double> Values => _values.Span;

    public void ReadBounds() => _program.CopyBounds(Lower, Upper);

    /// <summary>A hash of the bounds that the point breaks.</summary>
    /// <returns>Whether it breaks any.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool FindViolations(out ulong signature)
    {
        var values = MemoryMarshal.Cast<double, Vector512<double>>(Values);
        var lowers = MemoryMarshal.Cast<double, Vector512<double>>(Lower)[..values.Length];
        var uppers = MemoryMarshal.Cast<double, Vector512<double>>(Upper)[..values.Length];
        var (hash, any) = (0UL, 0UL);
        for (int vector = 0; vector < values.Length; vector++)
        {
            var value = values[vector];
            var tolerance = Vector512.Create(Vertex.Tolerance) + Vertex.RelativeTolerance * Vector512.Abs(value);
            ulong broken = Vector512.GreaterThan(lowers[vector] - value, tolerance).ExtractMostSignificantBits()
                | Vector512.GreaterThan(value - uppers[vector], tolerance).ExtractMostSignificantBits() << Column.Lanes;
            (hash, any) = (Mix(hash, broken), any | broken);
        }

        signature = hash;
        return any != 0;
    }

    /// <summary>The same in every process, unlike <see cref="HashCode"/>.</summary>
    public static ulong Mix(ulong hash, ulong bits) => hash * 0x9E3779B97F4A7C15 + bits;
}
