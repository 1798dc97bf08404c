using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Windfall.Markets.Core.Columns;

/// <summary>Four lanes with AVX2, and two with SSE or on Arm.</summary>
internal readonly struct PlainLanes : ILanes<PlainLanes>
{
    private readonly Vector<double> _lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlainLanes(Vector<double> lanes) => _lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlainLanes(Vector<ulong> bits) => _lanes = bits.As<ulong, double>();

    public static nuint Count => (nuint)Vector<double>.Count;

    public double First => _lanes[0];

    private Vector<ulong> Bits => _lanes.As<double, ulong>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator +(PlainLanes a, PlainLanes b) => new(a._lanes + b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator -(PlainLanes a, PlainLanes b) => new(a._lanes - b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator *(PlainLanes a, PlainLanes b) => new(a._lanes * b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator /(PlainLanes a, PlainLanes b) => new(a._lanes / b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator &(PlainLanes a, PlainLanes b) => new(a._lanes & b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator |(PlainLanes a, PlainLanes b) => new(a._lanes | b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator ^(PlainLanes a, PlainLanes b) => new(a._lanes ^ b._lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator <<(PlainLanes bits, int places) => new(bits.Bits << places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes operator >>>(PlainLanes bits, int places) => new(bits.Bits >>> places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes All(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes AllBits(ulong bits) => new(Vector.Create(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes Load(ref double start, nuint at) => new(Vector.LoadUnsafe(ref start, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(PlainLanes lanes, ref double start, nuint at) => lanes._lanes.StoreUnsafe(ref start, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes Sqrt(PlainLanes a) => new(Vector.SquareRoot(a._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes Fused(PlainLanes a, PlainLanes b, PlainLanes c) => new(Vector.FusedMultiplyAdd(a._lanes, b._lanes, c._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes WhereLess(PlainLanes a, PlainLanes b, PlainLanes then, PlainLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(a._lanes, b._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes WhereTopBit(PlainLanes test, PlainLanes then, PlainLanes otherwise) => Avx.IsSupported && Count == 4
        ? new(Avx.BlendVariable(otherwise._lanes.AsVector256(), then._lanes.AsVector256(), test._lanes.AsVector256()).AsVector())
        : new(Vector.ConditionalSelect(Vector.IsNegative(test._lanes), then._lanes, otherwise._lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes AddBits(PlainLanes a, PlainLanes b) => new(a.Bits + b.Bits);

    /// <summary>These processors multiply only halves of 32 bits, and the runtime would take Arm's lanes one at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PlainLanes MultiplyBits(PlainLanes a, ulong factor)
    {
        var crossed = (a.Bits.As<ulong, uint>() * Vector.Create(factor << 32 | factor >> 32).As<ulong, uint>()).As<uint, ulong>();
        return new(LowProduct(a.Bits, (uint)factor) + ((crossed + (crossed << 32)) & Vector.Create(0xFFFFFFFF00000000)));
    }

    /// <summary>The whole product of each lane's low half and the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> LowProduct(Vector<ulong> a, uint factor) =>
        Avx2.IsSupported && Count == 4 ? Avx2.Multiply(a.AsVector256().AsUInt32(), Vector256.Create(factor)).AsVector()
        : Sse2.IsSupported && Count == 2 ? Sse2.Multiply(a.AsVector128().AsUInt32(), Vector128.Create(factor)).AsVector()
        : AdvSimd.IsSupported && Count == 2 ? AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(a.AsVector128()), Vector64.Create(factor)).AsVector()
        : (a & Vector.Create<ulong>(uint.MaxValue)) * factor;
}
