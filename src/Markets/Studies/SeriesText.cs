using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace Windfall.Markets.Studies;

/// <summary>Writes a series as the JSON list that the serializer would, several times as fast where values have few decimals, as data mostly do.</summary>
internal static class SeriesText
{
    /// <summary>The most bytes that a value and its comma take.</summary>
    public const int LongestValue = 32;

    /// <param name="values">None of them infinite.</param>
    /// <returns>The bytes written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(ReadOnlySpan<double> values, Span<byte> text)
    {
        int length = 0;
        text[length++] = (byte)'[';
        foreach (double value in values)
        {
            length += Write(value, text[length..]);
            text[length++] = (byte)',';
        }

        length -= values.IsEmpty ? 0 : 1;
        text[length] = (byte)']';
        return length + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Write(double value, Span<byte> text)
    {
        if (double.IsNaN(value))
        {
            "null"u8.CopyTo(text);
            return 4;
        }

        // Only one decimal of at most 15 digits reads as a given double, so that is its shortest form.
        long thousandths = value < 1e9 && !double.IsNegative(value) ? (long)(value * 1000 + 0.5) : -1;
        if (thousandths < 0 || thousandths / 1000.0 != value)
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            return written;
        }

        int length = 1;
        for (long rest = thousandths / 10_000; rest > 0; rest /= 10)
        {
            length++;
        }

        for (long place = length - 1, whole = thousandths / 1000; place >= 0; place--, whole /= 10)
        {
            text[(int)place] = (byte)('0' + whole % 10);
        }

        text[length] = (byte)'.';
        length += thousandths % 1000 == 0 ? 0 : 1;
        for (long decimals = thousandths % 1000; decimals > 0; decimals = decimals % 100 * 10)
        {
            text[length++] = (byte)('0' + decimals / 100);
        }

        return length;
    }
}
