namespace Windfall.Markets.Balancers;

/// <summary>The cheapest moves that make a schedule fit the lines, and the lowest prices that support them.</summary>
internal sealed class LeastCostMoves(Grid grid, int bids) : IDisposable
{
    private readonly LineRedispatch? _lines = ShiftFactors.Of(grid) is { } factors ? new(factors, PriceChoice.NearestGiven) : null;
    private readonly CongestedRedispatch _congested = new(PriceChoice.NearestGiven);
    private readonly Balancing _result = new(bids, grid.Buses.Count) { DumpedByBus = new double[grid.Buses.Count] };
    private readonly double[] _floors = new double[grid.Buses.Count];

    /// <param name="offers">None of them depends on a realisation.</param>
    /// <param name="injections">By bus.</param>
    /// <param name="floor">The price where nothing sets one.</param>
    /// <returns>Valid until the next call.</returns>
    /// <exception cref="ClearingException">No moves make the lines hold.</exception>
    public Balancing Choose(MarketHour market, ReadOnlySpan<BalancingOffer> offers, double[] injections, double floor)
    {
        Array.Fill(_floors, floor);
        _result.Clear();
        _lines?.Load(market, offers);
        if (_lines?.TryBalance([], injections, _floors, _result) == true)
        {
            return _result;
        }

        _congested.Load(market, offers);
        return _congested.TryBalance([], injections, _floors, _result)
            ? _result
            : throw new ClearingException(WhyNone(market, offers, injections));
    }

    public void Dispose() => _congested.Dispose();

    /// <summary>Lets every line be overloaded, and names those that stay so when that is done as little as can be.</summary>
    private static string WhyNone(MarketHour market, ReadOnlySpan<BalancingOffer> offers, double[] injections)
    {
        const string Limits = "with every unit and farm moved and all load shed, since stores and blocks stay as they are";
        using var program = new LinearProgram();
        var model = new RedispatchModel(program, market, offers);
        model.Face([], injections);
        Variable[] overloads = [.. market.Grid.Branches.Select(_ => program.AddVariable())];
        foreach (var (line, flow, overload) in market.Grid.Branches.Zip(model.Network.Flows, overloads))
        {
            flow.SetBounds(double.NegativeInfinity, double.PositiveInfinity);
            program.AddAtMost(flow - overload, line.Capacity);
            program.AddAtLeast(flow + overload, -line.CapacityBack);
        }

        if (program.TryMinimize(Linear.Sum(overloads)) is not { } least)
        {
            return $"redispatch leaves an island short that no line reaches, {Limits}";
        }

        var overloaded = market.Grid.Branches.Zip(overloads, (line, overload) => (line.Id, By: least[overload]))
            .Where(line => line.By > Infeasibility.Visible)
            .Select(line => $"line {line.Id} overloaded by {Infeasibility.Megawatts(Math.Round(line.By, 6))}");
        return $"redispatch leaves {string.Join(" and ", overloaded.DefaultIfEmpty("a line overloaded"))}, {Limits}";
    }
}
