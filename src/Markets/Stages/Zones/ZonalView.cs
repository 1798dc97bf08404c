namespace Windfall.Markets.Stages.Zones;

/// <summary>Shows a design each zone as one bus, so that no design needs to know of zones. It serves one thread.</summary>
internal sealed class ZonalView(PreparedCase prepared)
{
    private readonly int[] _zoneOfBus = prepared.Zones.OfBus;

    /// <summary>By place: the last bid, and the same in its zone. A bid that stays the same object spares a design a second look.</summary>
    private readonly (Bid AtBus, Bid InZone)[] _known = new (Bid, Bid)[prepared.Participants.Count];
    private (int Hour, Grid Grid)? _last;

    public MarketHour Of(MarketHour market)
    {
        var atBuses = market.Bids.Span();
        var bids = new Bid[atBuses.Length];
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = atBuses[index];
            if (!ReferenceEquals(_known[index].AtBus, bid))
            {
                _known[index] = (bid, bid with { Bus = _zoneOfBus[bid.Bus] });
            }

            bids[index] = _known[index].InZone;
        }

        if (_last?.Hour != market.Hour)
        {
            _last = (market.Hour, prepared.MarketGridAt(market.Hour - prepared.SeriesPeriod(0)));
        }

        return market with { Bids = bids, Grid = _last.Value.Grid };
    }

    /// <summary>A clearing by bus, with the prices and flows that the design gave it.</summary>
    public Clearing Of(Clearing clearing)
    {
        double[] prices = new double[prepared.Zones.Names.Length];
        foreach (var (bus, zone) in _zoneOfBus.Index())
        {
            prices[zone] = clearing.EnergyPrices[bus];
        }

        return clearing with { EnergyPrices = prices, Flows = clearing.Exchanges };
    }
}
