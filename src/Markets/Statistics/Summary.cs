namespace Windfall.Markets.Statistics;

/// <summary>All that is kept of a figure's values over scenarios. A figure that never varies needs no sketch.</summary>
internal readonly record struct Summary(Moments Moments, QuantileSketch? Sketch)
{
    public static Summary Of(Column column, int count)
    {
        var moments = Moments.Of(column, count);
        if (!double.IsFinite(moments.Squares + moments.Mean))
        {
            throw new OverflowException("A simulated figure is not a finite number.");
        }

        return new(moments, moments.Min == moments.Max ? null : Sketcher.Of(column.Values[..count], moments));
    }

    public Summary Merge(Summary other)
    {
        var moments = Moments.Merge(other.Moments);
        return new(moments, moments.Min == moments.Max ? null : FullSketch().Merge(other.FullSketch()));
    }

    public Statistic ToStatistic()
    {
        var (sketch, estimate, min, max) = (FullSketch(), Moments.ToEstimate(), Moments.Min, Moments.Max);
        double Bounded(double value) => Math.Clamp(value, min, max) + 0.0;
        return new(
            estimate.Mean, Moments.Deviation(), estimate.Se, Bounded(min), Bounded(max),
            Bounded(sketch.Quantile(QuantileSketch.TailShare)), Bounded(sketch.Quantile(0.5)), Bounded(sketch.Quantile(1 - QuantileSketch.TailShare)),
            Bounded(sketch.Tail(high: false)), Bounded(sketch.Tail(high: true)));
    }

    private QuantileSketch FullSketch() => Sketch ?? new([Moments.Mean], [Moments.Count]);
}
