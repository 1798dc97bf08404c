using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>Eight lanes, for where <see cref="Vector512.IsHardwareAccelerated"/>.</summary>
internal readonly struct WideLanes : ILanes<WideLanes>
{
    private readonly Vector512<double> _lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideLanes(Vector512<double> lanes) => _lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WideLanes(Vector512<ulong> bits) => _lanes = bits.As<ulong, double>();

    public static nuint Count => (nuint)Vector512<double>.Count;

    public double First => _lanes[0];

    private Vector512<ulong> Bits => _lanes.As<double, ulong>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator <<(WideLanes bits, int places) => new(bits.Bits << places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator >>>(WideLanes bits, int places) => new(bits.Bits >>> places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes All(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes AllBits(ulong bits) => new(Vector512.Create(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Load(ref double start, nuint at) => new(Vector512.LoadUnsafe(ref start, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(WideLanes lanes, ref double start, nuint at) => lanes._lanes.StoreUnsafe(ref start, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Fused(WideLanes a, WideLanes b, WideLanes c) => new(Vector512.FusedMultiplyAdd(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes WhereLess(WideLanes a, WideLanes b, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes WhereTopBit(WideLanes test, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.IsNegative(test._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => new(a.Bits + b.Bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes MultiplyBits(WideLanes a, ulong factor) => new(a.Bits * Vector512.Create(factor));
}
