namespace Windfall.Markets.Stages.Zones;

/// <summary>A design that clears by zone. Its answer goes by bus again, with the flows that the schedule would cause.</summary>
internal sealed class ZonalClearer(PreparedCase prepared, HorizonClearer design) : HorizonClearer
{
    private readonly ZonalView _view = new(prepared);
    private readonly UnboundedFlows _flows = new(prepared.NetworkAt(0));

    protected override IDisposable Inner => design;

    public override Clearing[] Clear(Horizon horizon)
    {
        var byZone = horizon.Select(_view.Of);
        return [.. design.Clear(byZone).Select((clearing, period) => ByBus(clearing, horizon.Periods[period], byZone.Periods[period]))];
    }

    public override void Dispose()
    {
        base.Dispose();
        _flows.Dispose();
    }

    private Clearing ByBus(Clearing clearing, MarketHour market, MarketHour byZone)
    {
        Bid AtItsBus(Bid changed, int index) =>
            ReferenceEquals(changed, byZone.Bids[index]) ? market.Bids[index] : changed with { Bus = market.Bids[index].Bus };

        // Links within a zone carry nothing yet.
        int[] links = prepared.Zones.Links;
        double[] chosen = new double[market.Grid.Branches.Count];
        foreach (var (link, flow) in links.Zip(clearing.Flows[^links.Length..]))
        {
            chosen[link] = flow;
        }

        return clearing with
        {
            EnergyPrices = Array.ConvertAll(prepared.Zones.OfBus, zone => clearing.EnergyPrices[zone]),
            Flows = _flows.Of(market.Grid.Injections(market.Bids, clearing.Energy), chosen),
            Exchanges = clearing.Flows,
            ChangedBids = clearing.ChangedBids?.Select(AtItsBus).ToArray(),

            // Real time runs on the physical network, where prices by zone would not cover what is activated.
            OutcomePrices = null,
        };
    }
}
