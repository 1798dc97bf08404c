using System.Buffers;
using System.Runtime.CompilerServices;

namespace Windfall.Markets.Statistics;

/// <summary>Joins values or clusters, given in rising order, into a sketch.</summary>
internal sealed class SketchWriter(double total) : IDisposable
{
    private const double FinestShare = 0.001;
    private const double Growth = 1 / 16.0;

    /// <summary>Any two neighbours hold more than the finest share, or they would have been joined.</summary>
    private const int MostClusters = (int)(2 / FinestShare) + 2;

    private readonly double[] _means = ArrayPool<double>.Shared.Rent(MostClusters);
    private readonly double[] _counts = ArrayPool<double>.Shared.Rent(MostClusters);
    private int _clusters;
    private double _mean;
    private double _count;
    private double _room;
    private double _written;

    /// <summary>The values appended so far.</summary>
    public double Rank => _written + _count;

    /// <summary>What a cluster may hold at any rank.</summary>
    public double LeastRoom { get; } = FinestShare * total;

    /// <summary>The most that a cluster may hold if it begins at this rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RoomAt(double rank)
    {
        double fromMedian = Math.Abs(rank - total / 2), fromTail = Math.Abs(fromMedian - (0.5 - QuantileSketch.TailShare) * total);
        return double.MaxNative(LeastRoom, Growth * double.MinNative(fromMedian, fromTail));
    }

    public void Append(double mean, double count)
    {
        if (_count > 0 && (_count + count <= _room || mean == _mean))
        {
            _count += count;
            _mean += (mean - _mean) * (count / _count);
            return;
        }

        Flush();
        (_mean, _count, _room) = (mean, count, RoomAt(_written));
    }

    public QuantileSketch Finish()
    {
        Flush();
        return new(_means[.._clusters], _counts[.._clusters]);
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_means);
        ArrayPool<double>.Shared.Return(_counts);
    }

    private void Flush()
    {
        if (_count > 0)
        {
            (_means[_clusters], _counts[_clusters]) = (_mean, _count);
            (_clusters, _written, _count) = (_clusters + 1, _written + _count, 0);
        }
    }
}
