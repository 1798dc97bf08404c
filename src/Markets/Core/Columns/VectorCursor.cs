using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>Walks padded values in a hot loop, with their length checked once.</summary>
internal readonly ref struct VectorCursor
{
    private readonly ref double _start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorCursor(Span<double> values, int count) => _start = ref MemoryMarshal.GetReference(values[..ColumnPool.Padded(count)]);

    /// <summary>Nothing may be loaded if the column is a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorCursor IfVarying(Column column, int count) => new(column.Values, column.IsConstant ? 0 : count);

    /// <summary>The values in four vectors, or in two where four would reach past the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static nuint Stride<T>()
        where T : struct, ILanes<T> => (T.Count == Column.Lanes ? 2u : 4u) * T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadStride<T>(nuint at, ref T first, ref T second, ref T third, ref T fourth)
        where T : struct, ILanes<T>
    {
        first = Load<T>(at);
        second = Load<T>(at + T.Count);
        if (Stride<T>() > 2 * T.Count)
        {
            third = Load<T>(at + 2 * T.Count);
            fourth = Load<T>(at + 3 * T.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Load<T>(nuint at)
        where T : struct, ILanes<T> => T.Load(ref _start, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(nuint at, T lanes)
        where T : struct, ILanes<T> => T.Store(lanes, ref _start, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Load(nuint at) => Vector512.LoadUnsafe(ref _start, at);
}
