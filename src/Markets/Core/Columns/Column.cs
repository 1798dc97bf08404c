using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>
/// One figure across the scenarios of a tile: a constant, or a value for each. Values are padded to whole vectors;
/// the padding holds finite numbers that mean nothing.
/// </summary>
internal readonly struct Column
{
    public const int Lanes = 8;

    private readonly double[]? _array;

    /// <summary>The constant, or where the values start and how many there are. Two fields travel in registers, and more would not.</summary>
    private readonly long _bits;

    public Column(double constant) => _bits = BitConverter.DoubleToInt64Bits(constant);

    public Column(double[] values)
        : this(values, 0, values.Length)
    {
    }

    public Column(double[] array, int start, int length) => (_array, _bits) = (array, (long)length << 32 | (uint)start);

    /// <summary>Zero if it varies.</summary>
    public double Constant => _array is null ? BitConverter.Int64BitsToDouble(_bits) : 0;

    /// <summary>Empty for a constant. Only whoever rented the column writes to it.</summary>
    public Span<double> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _array is null ? default : new(_array, (int)_bits, (int)(_bits >> 32));
    }

    public bool IsConstant => _array is null;

    public bool IsZero => _array is null && _bits << 1 == 0;

    public double this[int scenario] => IsConstant ? Constant : Values[scenario];

    public static implicit operator Column(double constant) => new(constant);

    /// <summary>Whether both are the same constant, or the very same values.</summary>
    public bool Is(Column other) => _array == other._array && _bits == other._bits;

    /// <summary>The eight values from <paramref name="scenario"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<double> Load(int scenario) => IsConstant ? Vector512.Create(Constant) : Vector512.Create<double>(Values[scenario..]);
}
