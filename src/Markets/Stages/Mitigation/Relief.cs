namespace Windfall.Markets.Stages.Mitigation;

/// <summary>By bus: the MW that one MW there takes off a full line, if it goes to demand. Zero where that is too little.</summary>
/// <param name="flows">By branch.</param>
internal sealed class Relief(MarketHour market, double[] flows)
{
    /// <summary>A seller relieves a line if each of its MW takes at least this much off it.</summary>
    private const double LeastRelief = 0.03;

    private readonly Grid _grid = market.Grid;

    /// <summary>Links and borders count as lines, and so do the limits of flow-based coupling.</summary>
    public IEnumerable<double[]> OfEachFullLine()
    {
        foreach (var (line, branch) in _grid.Branches.Index())
        {
            int direction = Math.Sign(flows[line]);
            if (direction != 0 && !HasRoom(line, direction))
            {
                yield return branch.IsLink ? OfLink(branch, direction) : OfLine(line, direction);
            }
        }

        foreach (var limit in _grid.Limits)
        {
            double flow = limit.Weights.Zip(flows, (weight, own) => weight * own).Sum();
            if (flow != 0 && (flow >= limit.Most - ScreenedPeriod.Rounding || flow <= limit.Least + ScreenedPeriod.Rounding))
            {
                yield return Against(limit.Factors, Math.Sign(flow), [.. Enumerable.Range(0, _grid.Buses.Count)]);
            }
        }
    }

    private bool HasRoom(int line, int direction)
    {
        var branch = _grid.Branches[line];
        return direction * flows[line] < (direction > 0 ? branch.Capacity : branch.CapacityBack) - ScreenedPeriod.Rounding;
    }

    private double[] OfLine(int line, int direction)
    {
        var factors = ShiftFactors.OfLines(_grid)
            ?? throw new ClearingException("the reactances cancel, so the pivotal test has no shift factors to go by");
        return Against(factors.OfLine(line), direction, factors.Islands[factors.IslandOfBus[_grid.Branches[line].From]]);
    }

    /// <summary>Whoever can still reach the end that it feeds relieves it in full, unless the other end can too.</summary>
    private double[] OfLink(Branch link, int direction)
    {
        var (exporter, importer) = direction > 0 ? (link.From, link.To) : (link.To, link.From);
        HashSet<int> behind = [importer];
        for (int known = 0; known < behind.Count;)
        {
            known = behind.Count;
            foreach (var (line, branch) in _grid.Branches.Index())
            {
                if (behind.Contains(branch.To) && (!branch.IsLink || HasRoom(line, 1)))
                {
                    behind.Add(branch.From);
                }

                if (behind.Contains(branch.From) && (!branch.IsLink || HasRoom(line, -1)))
                {
                    behind.Add(branch.To);
                }
            }
        }

        return [.. _grid.Buses.Select((_, bus) => behind.Contains(bus) && !behind.Contains(exporter) ? 1.0 : 0)];
    }

    /// <param name="factors">By bus: the flow for each MW injected.</param>
    private double[] Against(double[] factors, int direction, int[] island)
    {
        double[] demand = _grid.ByBus(market.Bids, index => market.Bids[index].Sells ? 0 : market.Bids[index].Quantity);
        double total = island.Sum(bus => demand[bus]);
        double mean = total > 0 ? island.Sum(bus => demand[bus] * factors[bus]) / total : island.Average(bus => factors[bus]);
        double[] relief = new double[_grid.Buses.Count];
        foreach (int bus in island)
        {
            double against = -direction * (factors[bus] - mean);
            relief[bus] = against >= LeastRelief - 1e-9 ? against : 0;
        }

        return relief;
    }
}
