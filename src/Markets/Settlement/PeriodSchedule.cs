namespace Windfall.Markets.Settlement;

/// <summary>A period on its way through the market stages, across a tile.</summary>
/// <param name="TrueBids">For counting profit at true costs. No design sees them.</param>
/// <param name="Offered">The market as it was bid, before any rule changed the bids. Adaptive participants are truthful in it.</param>
/// <param name="Stages">By market stage, as far as it has come.</param>
internal sealed record PeriodSchedule(int Period, Bid[] TrueBids, MarketHour Offered, StageResult[] Stages)
{
    public StageResult DayAhead => Stages[0];

    /// <summary>What the next stage starts from. In real time, imbalance is measured from it.</summary>
    public StageResult Latest => Stages[^1];

    /// <summary>At the start of a horizon: the standing markets of its lookahead.</summary>
    public MarketHour[] Lookahead { get; init; } = [];

    /// <summary>Under the <c>linear</c> rule.</summary>
    public OutsidePrices? Outside { get; init; }

    /// <summary>By adaptive participant, once they have bid.</summary>
    public AdaptiveBid[] Adaptive { get; init; } = [];

    public IEnumerable<string> Warnings => Stages.SelectMany(stage => stage.Warnings);
}
