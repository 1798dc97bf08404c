namespace Windfall.Markets.Cases;

/// <summary>
/// Rough costs of a case in microseconds, used only to cut its work into pieces. They come from the study's size and
/// never from a clock, so that every machine cuts it alike.
/// </summary>
internal sealed class CostEstimate
{
    public CostEstimate(PreparedCase prepared)
    {
        int participants = prepared.Participants.Count, buses = prepared.MarketNodes;
        var network = prepared.NetworkAt(0);
        double outcomes = prepared.Weather.Listed?.Probabilities.Length ?? prepared.Source.Market.Samples;
        double size = participants + prepared.Source.Conventional.Sum(unit => unit.Steps.Count) + 3 * (buses - 1);
        double program = 2 + 0.002 * size * size, sampled = 5 * size * outcomes * Math.Sqrt(outcomes);
        bool walks = buses == 1 && !prepared.IsLinked && prepared.Design.WalksMeritOrder, sloped = prepared.Source.Demand.Any(demand => demand.Slope.IsEverPositive());
        IsMeritOrder = walks && !sloped && !prepared.Source.Redispatches;
        IsOneLargeProgram = buses > SpanningForest.MostBusesForTreeLoops && prepared.Design.Effort == ClearingEffort.OneProgram;
        int choices = prepared.Source.Conventional.Count(unit => unit.IsCommitted) + prepared.Source.Blocks.Count;
        HasWholeNumbers = choices > 0;
        double linking = !prepared.IsLinked ? 0 : 4 * size + (HasWholeNumbers ? 500 + 200.0 * choices * choices : 0);
        int clearings = prepared.Source.Market.Mitigation is null ? 1 : 2;
        Clearing = clearings * linking + clearings * (sloped ? 20 : 1) * prepared.Design.Effort switch
        {
            _ when walks => 1 + 0.05 * size,
            ClearingEffort.OneProgram => program,
            ClearingEffort.WorstCaseSearch => 500 * program,
            ClearingEffort.IntegerSearch => 4000 * size,
            _ when prepared.Design.UsesOutcomes => sampled,
            _ => 3 * program,
        };
        bool isOneProgram = !walks && !prepared.IsLinked && prepared.Design.Effort == ClearingEffort.OneProgram;
        ClearingAgain = isOneProgram ? Math.Min(Clearing, clearings * (sloped ? 20 : 1) * (0.2 * size + 0.0002 * size * size)) : Clearing;
        double offers = participants + prepared.Source.Conventional.Sum(unit => unit.Steps.Count);
        double redispatch = prepared.Source.Redispatches ? (network.HasLinks ? 4 : 0.5) * (offers + 3 * network.Buses.Count) : 0;
        Intraday = redispatch + clearings * (sloped ? 20 : 1) * (buses == 1 ? 1 + 0.05 * size : 0.2 * size + 0.0002 * size * size);
        Clearing += redispatch;
        ClearingAgain += redispatch;
        int uncertain = prepared.Weather.Joint is null ? prepared.Weather.Noisy.Length : prepared.Weather.Uncertain.Length;
        double draws = (prepared.Weather.Distribution == Distribution.Normal ? 0.002 : 0.03) * uncertain;
        double balancing = 0.01 * participants + (network.HasLinks ? 2 : 0.1) * (network.Buses.Count - 1);
        Settlement = 0.003 + draws + (prepared.Rule == SettlementRule.Linear ? 0.001 * network.Buses.Count : balancing);
        int movers = prepared.RealTime.Movers.Length;
        Settlement += 0.002 * movers;
        VaryingMetrics = prepared.Rule == SettlementRule.Linear ? 13 + 4 * (uncertain + movers) : prepared.Metrics.Count;
    }

    public bool IsMeritOrder { get; }

    /// <summary>Whether a period is one linear program on a large grid, which takes far longer from nothing than from the last period's basis.</summary>
    public bool IsOneLargeProgram { get; }

    /// <summary>Whether a clearing searches over on/off choices.</summary>
    public bool HasWholeNumbers { get; }

    /// <summary>Of one period, by a clearer that has cleared a similar one.</summary>
    public double Clearing { get; }

    /// <summary>Of the same period once more, with a few bids changed.</summary>
    public double ClearingAgain { get; }

    /// <summary>Of one scenario-period's intraday auction, and of any redispatch after it.</summary>
    public double Intraday { get; }

    /// <summary>Of drawing and settling one scenario-period.</summary>
    public double Settlement { get; }

    /// <summary>How many metrics differ between scenarios when the bids do not.</summary>
    public int VaryingMetrics { get; }
}
