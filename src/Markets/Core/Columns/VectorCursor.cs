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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Load(nuint at) => Vector512.LoadUnsafe(ref _start, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(nuint at, Vector512<double> vector) => vector.StoreUnsafe(ref _start, at);
}
