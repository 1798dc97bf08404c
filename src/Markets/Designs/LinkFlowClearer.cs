namespace Windfall.Markets.Designs;

/// <summary>A design whose flows over links are the least that carry its schedule, where a solver might have left any.</summary>
internal sealed class LinkFlowClearer(HorizonClearer design) : HorizonClearer
{
    private readonly LinkFlows _flows = new();

    protected override IDisposable Inner => design;

    public override Clearing[] Clear(Horizon horizon) => [.. design.Clear(horizon).Zip(horizon.Periods, WithLeastFlows)];

    public override void Dispose()
    {
        base.Dispose();
        _flows.Dispose();
    }

    private Clearing WithLeastFlows(Clearing clearing, MarketHour market) => market.Grid.HasLinks
        ? clearing with { Flows = _flows.Of(market.Grid, market.Grid.Injections(market.Bids, clearing.Energy)) }
        : clearing;
}
