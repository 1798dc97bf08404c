namespace Windfall.Markets.Core.Columns;

/// <summary>
/// One of the processor's vectors of doubles. A loop is written once over this, and runs with <see cref="WideLanes"/> or
/// <see cref="PlainLanes"/>. Every operation works lane by lane and has an exactly specified result, so the width changes no bit.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>A divisor of <see cref="Column.Lanes"/>.</summary>
    static abstract nuint Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T bits, int places);

    static abstract T operator >>>(T bits, int places);

    static abstract T All(double value);

    static abstract T AllBits(ulong bits);

    static abstract T Load(ref double start, nuint at);

    static abstract void Store(T lanes, ref double start, nuint at);

    static abstract T Sqrt(T a);

    /// <summary>a × b + c, rounded once.</summary>
    static abstract T Fused(T a, T b, T c);

    /// <summary><paramref name="then"/> where a &lt; b.</summary>
    static abstract T WhereLess(T a, T b, T then, T otherwise);

    /// <summary><paramref name="then"/> where the top bit of <paramref name="test"/> is set.</summary>
    static abstract T WhereTopBit(T test, T then, T otherwise);

    /// <summary>The sum of the bits as whole numbers, modulo 2⁶⁴.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>The product of the bits as whole numbers, modulo 2⁶⁴.</summary>
    static abstract T MultiplyBits(T a, ulong factor);

    double First { get; }
}
