namespace Windfall.Markets.Experiments;

internal static class PointHeaders
{
    /// <summary>Fills in what every simulated point says of itself.</summary>
    public static TPoint WithHeader<TPoint>(this PreparedCase prepared, TPoint point)
        where TPoint : SimulatedPoint => point with
        {
            Set = prepared.Point.Set,
            Design = prepared.Design.Name,
            Scenarios = prepared.Scenarios,
            Hours = prepared.Hours,
            Period = prepared.Period,
            Seed = prepared.Source.Simulation.Seed,
            Settlement = OutputKeys<SettlementRule>.All[(int)prepared.Rule],
            Network = prepared.NetworkAt(0) is { Branches.Count: > 0 } grid
                ? grid.Branches.ToDictionary(line => line.Id, line => new LineEnds(grid.Buses[line.From], grid.Buses[line.To]))
                : null,
            Places = PlacesOf(prepared),
        };

    private static Dictionary<string, BusPlace>? PlacesOf(PreparedCase prepared)
    {
        var listed = prepared.Source.Buses.ToDictionary(bus => bus.Id);
        var places = prepared.NetworkAt(0).Buses.Where(listed.ContainsKey).Select(bus => listed[bus]);
        return places.Any() ? places.ToDictionary(bus => bus.Id, bus => new BusPlace(bus.Zone, bus.X, bus.Y)) : null;
    }
}
