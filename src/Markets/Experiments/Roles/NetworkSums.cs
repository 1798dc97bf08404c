namespace Windfall.Markets.Experiments.Roles;

/// <summary>Sums over scenarios and periods, in one list: each bus's day-ahead price, then each line's figures.</summary>
internal static class NetworkSums
{
    private static readonly string[] OfLine = ["flow", "binding", "rent"];

    /// <summary>None without a network.</summary>
    public static IReadOnlyList<string> Names(PreparedCase prepared) => prepared.NetworkAt(0) is { Branches.Count: > 0 } grid
        ? [.. grid.Buses.Select(bus => $"{bus}.price"), .. grid.Branches.SelectMany(line => OfLine.Select(key => $"{line.Id}.{key}"))]
        : [];

    /// <summary>Null without a network.</summary>
    public static double[]? Create(PreparedCase prepared) =>
        prepared.NetworkAt(0) is { Branches.Count: > 0 } grid ? new double[grid.Buses.Count + OfLine.Length * grid.Branches.Count] : null;

    public static void Add(double[] sums, PreparedCase prepared, PeriodSchedule schedule, int scenarios)
    {
        var result = schedule.DayAhead;
        var grid = prepared.NetworkAt(schedule.Period);
        foreach (var (bus, price) in result.Prices.Index())
        {
            sums[bus] += price.Total(scenarios);
        }

        double weight = (double)scenarios / result.Flows.Count;
        foreach (var (scenario, flows) in result.Flows.Index())
        {
            double[] rents = LineRents.Of(grid, Array.ConvertAll(result.Prices, price => price[scenario]), flows);
            for (int line = 0; line < flows.Length; line++)
            {
                var figures = sums.AsSpan(grid.Buses.Count + OfLine.Length * line);
                figures[0] += weight * flows[line];
                figures[1] += LineRents.IsFull(grid.Branches[line], flows[line]) ? weight : 0;
                figures[2] += weight * rents[line] * prepared.PeriodLength.Hours;
            }
        }
    }

    public static Dictionary<string, BusFigures> Buses(double[] sums, PreparedCase prepared) =>
        prepared.NetworkAt(0).Buses.Index()
            .ToDictionary(bus => bus.Item, bus => new BusFigures(Mean(sums[bus.Index] / prepared.Periods, prepared)));

    public static Dictionary<string, LineFigures> Lines(double[] sums, PreparedCase prepared)
    {
        var grid = prepared.NetworkAt(0);
        LineFigures FiguresOf(double[] own) =>
            new(Mean(own[0] / prepared.Periods, prepared), Mean(own[1] / prepared.Periods, prepared), Mean(own[2], prepared));

        return grid.Branches.Zip(sums.Skip(grid.Buses.Count).Chunk(OfLine.Length))
            .ToDictionary(line => line.First.Id, line => FiguresOf(line.Second));
    }

    private static double Mean(double sum, PreparedCase prepared) => Math.Round(sum / prepared.Scenarios, 6) + 0.0;
}
