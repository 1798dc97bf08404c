using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Core;

internal static class RowArithmetic
{
    /// <summary>Each element is multiplied and then added, so the bits are the same at any width of vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, ReadOnlySpan<double> source, double factor)
    {
        var targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        var sources = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        for (int at = 0; at < targets.Length; at++)
        {
            targets[at] += sources[at] * factor;
        }

        for (int at = targets.Length * Vector<double>.Count; at < target.Length; at++)
        {
            target[at] += source[at] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddSquares(Span<double> target, ReadOnlySpan<double> source)
    {
        int at = 0;
        for (; at <= target.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            var values = new Vector<double>(source[at..]);
            (new Vector<double>(target[at..]) + values * values).CopyTo(target[at..]);
        }

        for (; at < target.Length; at++)
        {
            target[at] += source[at] * source[at];
        }
    }
}
