using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Statistics;

/// <summary>
/// Sketches a batch of values without sorting them, which would cost more than simulating them. Values are counted
/// into bins, and only a bin too full for one cluster is looked into.
/// </summary>
internal static class Sketcher
{
    private const int MostBins = 4096;
    private const int BinsPerCluster = 5;
    private const int FewEnoughToSort = 12;

    public static QuantileSketch Of(ReadOnlySpan<double> values, Moments moments)
    {
        using var writer = new SketchWriter(values.Length);
        Append(writer, values, moments.Min, moments.Max, writer.LeastRoom);
        return writer.Finish();
    }

    /// <param name="room">About how many of these values a cluster may hold.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Append(SketchWriter writer, ReadOnlySpan<double> values, double min, double max, double room)
    {
        int binCount = (int)Math.Min(Math.Min(MostBins, values.Length), BinsPerCluster * (1 + values.Length / room));
        double scale = (binCount - 0.5) / (max - min);
        if (min == max)
        {
            writer.Append(min, values.Length);
        }
        else if (values.Length <= FewEnoughToSort || !double.IsNormal(scale))
        {
            AppendSorted(writer, values);
        }
        else
        {
            using Borrowed<int> places = new(values.Length);
            using Borrowed<Vector128<double>> bins = new(binCount);
            Locate(values, min, scale, places.Span);
            Count(values, places.Span, bins.Span);
            AppendBinned(writer, values, places.Span, bins.Span);
        }
    }

    private static void AppendSorted(SketchWriter writer, ReadOnlySpan<double> values)
    {
        Span<double> sorted = values.Length <= FewEnoughToSort ? stackalloc double[FewEnoughToSort] : new double[values.Length];
        values.CopyTo(sorted = sorted[..values.Length]);
        sorted.Sort();
        foreach (double value in sorted)
        {
            writer.Append(value, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Locate(ReadOnlySpan<double> values, double min, double scale, Span<int> places)
    {
        // Only AVX-512 converts to 64 bits. A whole number that is added to 2⁵² stands in the low bits of the sum on any processor.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<long> Places(ReadOnlySpan<double> from, double min, double scale) =>
            Vector.AsVectorInt64(Vector.Floor((Vector.Create(from) - Vector.Create(min)) * scale) + Vector.Create<double>(1L << 52));
        int at = 0;
        for (; at + Vector<int>.Count <= values.Length; at += Vector<int>.Count)
        {
            Vector.Narrow(Places(values[at..], min, scale), Places(values[(at + Vector<double>.Count)..], min, scale)).CopyTo(places[at..]);
        }

        for (; at < values.Length; at++)
        {
            places[at] = double.ConvertToIntegerNative<int>((values[at] - min) * scale);
        }
    }

    /// <summary>A bin is the sum of its values and their count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Count(ReadOnlySpan<double> values, ReadOnlySpan<int> places, Span<Vector128<double>> bins)
    {
        bins.Clear();
        places = places[..values.Length];
        for (int at = 0; at < values.Length; at++)
        {
            bins[places[at]] += Vector128<double>.One.WithElement(0, values[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AppendBinned(SketchWriter writer, ReadOnlySpan<double> values, ReadOnlySpan<int> places, ReadOnlySpan<Vector128<double>> bins)
    {
        // By bin: where its next member goes if it is too full, else −1.
        using Borrowed<int> slots = new(bins.Length);
        var next = slots.Span;
        var (crowded, rank) = (0, writer.Rank);
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double count = bins[bin][1];

            // The least room settles most bins without working out their own.
            bool tooFull = count > 1 && count > writer.LeastRoom && count > writer.RoomAt(rank);
            (next[bin], crowded, rank) = (tooFull ? crowded : -1, crowded + (tooFull ? (int)count : 0), rank + count);
        }

        using Borrowed<double> members = new(crowded);
        if (crowded > 0)
        {
            Gather(values, places, next, members.Span);
        }

        for (int bin = 0; bin < bins.Length;)
        {
            var group = bins[bin];
            if (next[bin++] is >= 0 and int end)
            {
                var inside = members.Span[(end - (int)group[1])..end];
                var moments = Moments.Of(inside);
                Append(writer, inside, moments.Min, moments.Max, writer.RoomAt(writer.Rank));
                continue;
            }

            for (double room = writer.RoomAt(writer.Rank); bin < bins.Length && next[bin] < 0 && group[1] + bins[bin][1] <= room; bin++)
            {
                group += bins[bin];
            }

            if (group[1] > 0)
            {
                writer.Append(group[0] / group[1], group[1]);
            }
        }
    }

    /// <summary>First lists the values that are wanted, with no branch for the processor to guess, and then files them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(ReadOnlySpan<double> values, ReadOnlySpan<int> places, Span<int> next, Span<double> members)
    {
        using Borrowed<int> list = new(members.Length + 1);
        var wanted = list.Span;
        for (int at = 0, found = 0; at < places.Length; at++)
        {
            wanted[found] = at;
            found += ~next[places[at]] >>> 31;
        }

        foreach (int at in wanted[..members.Length])
        {
            members[next[places[at]]++] = values[at];
        }
    }

    private readonly ref struct Borrowed<T>(int length)
    {
        private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

        public Span<T> Span => _array.AsSpan(0, length);

        public void Dispose() => ArrayPool<T>.Shared.Return(_array);
    }
}
