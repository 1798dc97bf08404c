using System.Runtime.InteropServices;

namespace Windfall.Markets.Core.Columns;

/// <summary>Whole vectors that start on a cache line and never move, since a vector that straddles two lines takes twice as long.</summary>
internal readonly struct AlignedArray
{
    private const int CacheLine = 64;

    private readonly double[] _array;
    private readonly int _origin;
    private readonly int _length;

    public AlignedArray(int leastLength)
    {
        _length = WholeVectors(leastLength);
        _array = GC.AllocateArray<double>(_length + Column.Lanes, pinned: true);
        _origin = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public Span<double> Span => _array.AsSpan(_origin, _length);

    public double this[int index] => _array[_origin + index];

    public static int WholeVectors(int length) => (length + Column.Lanes - 1) / Column.Lanes * Column.Lanes;

    public Column ColumnAt(int start, int length) => new(_array, _origin + start, length);
}
