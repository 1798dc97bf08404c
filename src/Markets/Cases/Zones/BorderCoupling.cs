namespace Windfall.Markets.Cases.Zones;

/// <summary>Zones that trade over each border up to its capacity.</summary>
internal sealed class BorderCoupling
{
    private readonly PreparedCase _prepared;
    private readonly ZoneLayout _zones;
    private readonly Dictionary<(int First, int Second), (Hourly Forth, Hourly Back)> _listed = [];
    private readonly (int First, int Second)[] _borders;

    public BorderCoupling(PreparedCase prepared, ZoneLayout zones)
    {
        _prepared = prepared;
        _zones = zones;
        foreach (var border in prepared.Source.Borders)
        {
            int from = Array.IndexOf(zones.Names, border.From);
            int to = Array.IndexOf(zones.Names, border.To);
            var back = border.CapacityBack ?? border.Capacity;

            // A zone of buses that nothing reaches has nothing to trade.
            if (from >= 0 && to >= 0)
            {
                _listed[ZoneLayout.Pair(from, to)] = from < to ? (border.Capacity, back) : (back, border.Capacity);
            }
        }

        _borders = [.. zones.CrossingLines.Select(lines => lines.Key).Union(_listed.Keys).Order()];
    }

    public Grid At(int period)
    {
        var network = _prepared.NetworkAt(period);
        return _zones.GridOf(_borders.Select(border => BorderAt(border, network, _prepared.SeriesPeriod(period))), network);
    }

    private Branch BorderAt((int First, int Second) border, Grid network, int seriesPeriod)
    {
        if (_listed.TryGetValue(border, out var capacity))
        {
            return _zones.Exchange(border, capacity.Forth[seriesPeriod], capacity.Back[seriesPeriod]);
        }

        double share = _prepared.Source.Market.BorderShare;
        double either = share == 0 ? 0 : share * _zones.CrossingLines[border].Sum(line => network.Branches[line].Capacity);
        return _zones.Exchange(border, either, either);
    }
}
