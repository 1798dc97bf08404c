using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Solving;

/// <summary>The bounds of all variables, or of all rows, side by side so that solvers can scan them for changes.</summary>
internal sealed class Bounds
{
    private double[] _lower = new double[16];
    private double[] _upper = new double[16];
    private double[] _saved = [];
    private int _savedLength;

    public int Count { get; private set; }

    public ReadOnlySpan<double> Lower => _lower.AsSpan(0, Count);

    public ReadOnlySpan<double> Upper => _upper.AsSpan(0, Count);

    /// <returns>The index of the new pair.</returns>
    public int Add(double lower, double upper)
    {
        if (Count == _lower.Length)
        {
            Array.Resize(ref _lower, 2 * Count);
            Array.Resize(ref _upper, 2 * Count);
        }

        Set(Count, lower, upper);
        return Count++;
    }

    public void Set(int index, double lower, double upper) => (_lower[index], _upper[index]) = (lower, upper);

    /// <summary>Fixes the pair at the value, less any rounding error beyond it.</summary>
    public void FixWithin(int index, double value) => _lower[index] = _upper[index] = value < _lower[index] ? _lower[index] : value > _upper[index] ? _upper[index] : value;

    /// <summary>Fixes the pair at whichever bound the value is nearer to, unless it has none.</summary>
    public void FixAtNearest(int index, double value)
    {
        double bound = value - _lower[index] <= _upper[index] - value ? _lower[index] : _upper[index];
        if (double.IsFinite(bound))
        {
            Set(index, bound, bound);
        }
    }

    /// <summary>Puts the bounds on a stack.</summary>
    /// <returns>How many there are.</returns>
    public int Save()
    {
        if (_saved.Length < _savedLength + 2 * Count)
        {
            Array.Resize(ref _saved, _savedLength + 2 * Count);
        }

        Lower.CopyTo(_saved.AsSpan(_savedLength));
        Upper.CopyTo(_saved.AsSpan(_savedLength + Count));
        _savedLength += 2 * Count;
        return Count;
    }

    /// <summary>Takes the last saved bounds off the stack. Pairs that were added since then stay as they are.</summary>
    public void Restore(int count)
    {
        _savedLength -= 2 * count;
        _saved.AsSpan(_savedLength, count).CopyTo(_lower);
        _saved.AsSpan(_savedLength + count, count).CopyTo(_upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AnyCrossed()
    {
        // The arrays hold whole vectors, and zeros beyond the count.
        VectorCursor lower = new(_lower, Count), upper = new(_upper, Count);
        var crossed = Vector512<double>.Zero;
        for (nuint at = 0; at < (nuint)Count; at += Column.Lanes)
        {
            crossed |= Vector512.GreaterThan(lower.Load(at), upper.Load(at));
        }

        return crossed.ExtractMostSignificantBits() != 0;
    }

    /// <summary>Takes over the other's bounds, and reports each pair that changes.</summary>
    public void Follow(Bounds other, Action<int, double, double> changed)
    {
        for (int index = 0; index < Count; index++)
        {
            if (_lower[index] != other._lower[index] || _upper[index] != other._upper[index])
            {
                Set(index, other._lower[index], other._upper[index]);
                changed(index, _lower[index], _upper[index]);
            }
        }
    }
}
