using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Settlement;

internal static class CurveAreas
{
    /// <summary><see cref="Bid.AreaUpTo"/> in each scenario, to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Column AreaUpTo(this ColumnPool pool, Bid bid, Column energy)
    {
        if (energy.IsConstant)
        {
            return bid.AreaUpTo(energy.Constant);
        }

        if (bid is not { Slope: 0, Steps: { Count: > 0 } steps })
        {
            return pool.Map(energy, bid.AreaUpTo);
        }

        Column area = pool.Rent(), rest = pool.Rent();
        int length = AlignedArray.WholeVectors(pool.Count);
        energy.Values[..length].CopyTo(rest.Values);
        area.Values[..length].Clear();
        var areas = MemoryMarshal.Cast<double, Vector<double>>(area.Values[..length]);
        var rests = MemoryMarshal.Cast<double, Vector<double>>(rest.Values[..length]);
        for (int step = 0; step < steps.Count; step++)
        {
            Vector<double> most = new(step == steps.Count - 1 ? double.PositiveInfinity : steps[step].Quantity), price = new(steps[step].Price);
            for (int index = 0; index < areas.Length; index++)
            {
                var taken = Vector.Min(rests[index], most);
                areas[index] += taken * price;
                rests[index] -= taken;
            }
        }

        return area;
    }
}
