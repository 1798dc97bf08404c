using System.Collections.Concurrent;

namespace Windfall.Markets.Cases.Zones;

/// <summary>
/// Zones whose net positions are limited by the lines that they load. What a zone sends over links is no part of its net position here.
/// Threads may share it.
/// </summary>
internal sealed class FlowBasedCoupling
{
    /// <summary>The periods whose nodal auctions share a solver. They are fixed, so that no limit depends on who asked first.</summary>
    private const int SpanPeriods = 24;

    private readonly PreparedCase _prepared;
    private readonly ZoneLayout _zones;
    private readonly int[] _islandOfBus;

    /// <summary>Pairs of zones that lines join, without loops: just enough to carry any net positions.</summary>
    private readonly Branch[] _exchanges;
    private readonly ConcurrentDictionary<int, Lazy<Grid[]>> _bySpan = new();

    public FlowBasedCoupling(PreparedCase prepared, ZoneLayout zones)
    {
        _prepared = prepared;
        _zones = zones;
        _islandOfBus = new SpanningForest(prepared.NetworkAt(0)).IslandOfBus();
        _exchanges = [.. Tree(zones).Select(pair => zones.Exchange(pair, double.PositiveInfinity, double.PositiveInfinity))];
    }

    public Grid At(int period)
    {
        var (span, offset) = Math.DivRem(_prepared.IsSteady ? 0 : period, SpanPeriods);
        return _bySpan.GetOrAdd(span, span => new(() => GridsOf(span))).Value[offset];
    }

    private static IEnumerable<(int First, int Second)> Tree(ZoneLayout zones)
    {
        int[] groups = [.. Enumerable.Range(0, zones.Names.Length)];
        foreach (var pair in zones.CrossingLines.Select(lines => lines.Key).Order())
        {
            if (groups[pair.First] != groups[pair.Second])
            {
                groups.AsSpan().Replace(groups[pair.Second], groups[pair.First]);
                yield return pair;
            }
        }
    }

    /// <summary>Output that must run but cannot be carried is for redispatch to dump, and must not stop the market.</summary>
    private static Clearing ClearNodal(HorizonClearer auction, MarketHour market)
    {
        try
        {
            return auction.Clear(market);
        }
        catch (ClearingException)
        {
            return auction.Clear(market with { Bids = [.. market.Bids.Select(bid => bid with { MustRun = 0 })] });
        }
    }

    private Grid[] GridsOf(int span)
    {
        int first = span * SpanPeriods;
        int count = _prepared.IsSteady ? 1 : Math.Min(SpanPeriods, _prepared.PeriodsWithData - first);
        using var auction = new LinkFlowClearer(HorizonClearer.Of(Auction.Design));
        using var flows = new UnboundedFlows(_prepared.NetworkAt(0));
        return [.. Enumerable.Range(first, count).Select(period => GridAt(period, auction, flows))];
    }

    private Grid GridAt(int period, HorizonClearer auction, UnboundedFlows flows)
    {
        Bid[] truths = [.. _prepared.Participants.Select((_, participant) => _prepared.TrueBid(participant, period))];
        var market = _prepared.UnlinkedMarket(period, truths, (_, _) => 0);
        var nodal = ClearNodal(auction, market);
        double[] positions = PositionsOverLines(market, nodal);
        double[][] byZone = FactorsByZone(market.Grid, truths, flows);
        List<FlowLimit> limits = [];
        foreach (var (place, line) in market.Grid.Branches.Index().Where(line => !line.Item.IsLink && double.IsFinite(line.Item.Capacity)))
        {
            double[] factors = Array.ConvertAll(byZone, own => own[place]);
            if (Counts(line, factors))
            {
                double idle = nodal.Flows[place] - factors.Zip(positions, (factor, position) => factor * position).Sum();
                limits.Add(LimitOf(line, factors, idle));
            }
        }

        return _zones.GridOf(_exchanges, market.Grid) with { Limits = limits };
    }

    private double[] PositionsOverLines(MarketHour market, Clearing nodal)
    {
        double[] positions = _zones.Sum(market.Grid.Injections(market.Bids, nodal.Energy));
        foreach (int link in _zones.Links)
        {
            positions[_zones.OfBus[market.Grid.Branches[link].From]] -= nodal.Flows[link];
            positions[_zones.OfBus[market.Grid.Branches[link].To]] += nodal.Flows[link];
        }

        return positions;
    }

    /// <returns>By zone, then branch: the flow of one MW that is spread over the zone's conventional capacity, or evenly without any.</returns>
    private double[][] FactorsByZone(Grid network, Bid[] truths, UnboundedFlows flows)
    {
        double[] capacity = network.ByBus(truths, index => truths[index].Kind == ParticipantKind.Conventional ? truths[index].Capacity : 0);
        double[] idleLinks = new double[network.Branches.Count];
        double[] FactorsOf(double total, int zone)
        {
            int buses = _zones.OfBus.Count(own => own == zone);
            double ShareOf(double own, int bus) => _zones.OfBus[bus] != zone ? 0 : total > 0 ? own / total : 1.0 / buses;
            return flows.Of([.. capacity.Select(ShareOf)], idleLinks);
        }

        return [.. _zones.Sum(capacity).Select(FactorsOf)];
    }

    private bool Counts(Branch line, double[] factors)
    {
        if (_zones.OfBus[line.From] != _zones.OfBus[line.To])
        {
            return true;
        }

        // Zones on another island cannot trade over it.
        var reaching = _zones.OfBus.Where((_, bus) => _islandOfBus[bus] == _islandOfBus[line.From]).Select(zone => factors[zone]).ToArray();
        return reaching.Max() - reaching.Min() >= _prepared.Source.Market.CriticalShare - Schedule.Noise;
    }

    private FlowLimit LimitOf(Branch line, double[] factors, double idle)
    {
        double[] weights = new double[_exchanges.Length + _zones.Links.Length];
        foreach (var (place, exchange) in _exchanges.Index())
        {
            weights[place] = Schedule.Tidy(factors[exchange.From] - factors[exchange.To]);
        }

        double margin = _prepared.Source.Market.MinMargin * line.Capacity;
        return new(weights, factors, -Math.Max(line.Capacity + idle, margin), Math.Max(line.Capacity - idle, margin));
    }
}
