namespace Windfall.Markets.Designs.TwoStage;

/// <summary>The outcomes that a design weighs: merged where equal and sorted, so that their order in a file changes nothing.</summary>
internal sealed class WeighedOutcomes
{
    // Below this, an outcome's duals are lost in the solver's tolerances.
    private const double Negligible = 1e-9;

    private static readonly Comparer<double[]> ByValues = Comparer<double[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    private readonly double[][] _values;

    public WeighedOutcomes(MarketHour market)
    {
        Listed = market.Outcomes.Count > 0 ? market.Outcomes : [new(1, [.. market.Bids.Select((_, index) => market.ForecastOf(index))])];
        var merged = new SortedDictionary<double[], double>(ByValues);
        foreach (var (probability, values) in Listed.OrderBy(outcome => outcome.Probability))
        {
            merged[values] = merged.GetValueOrDefault(values) + probability;
        }

        double total = merged.Values.Where(probability => probability > Negligible).Sum();
        All = [.. merged.Where(entry => entry.Value > Negligible).Select(entry => new Outcome(entry.Value / total, entry.Key))];
        _values = [.. All.Select(outcome => outcome.Values)];
    }

    /// <summary>As the period gives them; the forecast if it gives none.</summary>
    public IReadOnlyList<Outcome> Listed { get; }

    public IReadOnlyList<Outcome> All { get; }

    /// <summary>Where a listed outcome is among <see cref="All"/>; null if it cannot happen.</summary>
    public int? IndexOf(Outcome listed) => Array.BinarySearch(_values, listed.Values, ByValues) is >= 0 and var index ? index : null;

    /// <summary>A farm's bid when outcomes rather than its forecast decide its schedule: up to the limit that it declares.</summary>
    public static Bid Unbound(Bid bid) => bid.Kind == ParticipantKind.Wind ? bid with { Quantity = bid.Limit ?? bid.Capacity } : bid;

    /// <summary>The period with other bids, and the forecasts that went with its own.</summary>
    public static MarketHour Rebid(MarketHour market, Func<Bid, Bid> change) =>
        market with { Bids = [.. market.Bids.Select(change)], Forecasts = [.. market.Bids.Select((_, index) => market.ForecastOf(index))] };
}
