namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Sums over scenarios and periods, in one list: each bus's figures, then each line's. Flows are those that go into real time.
/// </summary>
internal sealed class NetworkSums(PreparedCase prepared)
{
    private readonly Grid _grid = prepared.NetworkAt(0);
    private readonly bool _redispatches = prepared.Source.Redispatches;

    private enum OfBus
    {
        Price,

        /// <summary>This and the next only with redispatch.</summary>
        MovedUp,
        MovedDown,
    }

    private enum OfLine
    {
        Flow,
        Binding,
        Rent,

        /// <summary>Only with redispatch.</summary>
        Overloaded,
    }

    /// <summary>None without a network.</summary>
    public IReadOnlyList<string> Names => _grid.Branches.Count == 0 ? [] :
    [
        .. _grid.Buses.SelectMany(bus => OutputKeys<OfBus>.All.Take(PerBus).Select(key => $"{bus}.{key}")),
        .. _grid.Branches.SelectMany(line => OutputKeys<OfLine>.All.Take(PerLine).Select(key => $"{line.Id}.{key}")),
    ];

    private int PerBus => (int)(_redispatches ? OfBus.MovedDown : OfBus.Price) + 1;

    private int PerLine => (int)(_redispatches ? OfLine.Overloaded : OfLine.Rent) + 1;

    /// <summary>Null without a network.</summary>
    public double[]? Create() => _grid.Branches.Count > 0 ? new double[PerBus * _grid.Buses.Count + PerLine * _grid.Branches.Count] : null;

    public void Add(double[] sums, PeriodSchedule schedule, int scenarios)
    {
        var grid = prepared.NetworkAt(schedule.Period);
        foreach (var (bus, price) in schedule.DayAhead.Prices.Index())
        {
            sums[PlaceOf(bus, OfBus.Price)] += price.Total(scenarios);
        }

        double weight = (double)scenarios / schedule.Latest.Flows.Count;
        foreach (var (scenario, flows) in schedule.Latest.Flows.Index())
        {
            double[] rents = LineRents.Of(grid, PricesThatLinesSet(schedule, scenario), flows);
            for (int line = 0; line < flows.Length; line++)
            {
                sums[PlaceOf(line, OfLine.Flow)] += weight * flows[line];
                sums[PlaceOf(line, OfLine.Binding)] += LineRents.IsFull(grid.Branches[line], flows[line]) ? weight : 0;
                sums[PlaceOf(line, OfLine.Rent)] += weight * rents[line] * prepared.PeriodLength.Hours;
            }

            if (_redispatches)
            {
                AddRedispatch(sums, schedule, grid, scenario, weight);
            }
        }
    }

    public Dictionary<string, BusFigures> Buses(double[] sums)
    {
        BusFigures FiguresOf(int bus) => new(MeanOfPeriods(sums[PlaceOf(bus, OfBus.Price)]))
        {
            MovedUp = _redispatches ? MeanOfPeriods(sums[PlaceOf(bus, OfBus.MovedUp)]) : null,
            MovedDown = _redispatches ? MeanOfPeriods(sums[PlaceOf(bus, OfBus.MovedDown)]) : null,
        };

        return _grid.Buses.Index().ToDictionary(bus => bus.Item, bus => FiguresOf(bus.Index));
    }

    public Dictionary<string, LineFigures> Lines(double[] sums)
    {
        LineFigures FiguresOf(int line) => new(
            MeanOfPeriods(sums[PlaceOf(line, OfLine.Flow)]),
            MeanOfPeriods(sums[PlaceOf(line, OfLine.Binding)]),
            Mean(sums[PlaceOf(line, OfLine.Rent)]))
        {
            Overloaded = _redispatches ? MeanOfPeriods(sums[PlaceOf(line, OfLine.Overloaded)]) : null,
        };

        return _grid.Branches.Index().ToDictionary(line => line.Item.Id, line => FiguresOf(line.Index));
    }

    /// <summary>A market of zones gives a line no shadow price, but its redispatch does.</summary>
    private double[] PricesThatLinesSet(PeriodSchedule schedule, int scenario) => _redispatches
        ? schedule.Latest.At(scenario).Clearing.Redispatch!.Prices ?? new double[_grid.Buses.Count]
        : Array.ConvertAll(schedule.Latest.Prices, price => price[scenario]);

    private void AddRedispatch(double[] sums, PeriodSchedule schedule, Grid grid, int scenario, double weight)
    {
        foreach (var (line, flow) in schedule.Stages[^2].At(scenario).Clearing.Flows.Index())
        {
            sums[PlaceOf(line, OfLine.Overloaded)] += UnboundedFlows.Overloads(grid.Branches[line], flow) ? weight : 0;
        }

        foreach (var (bid, move) in schedule.TrueBids.Zip(schedule.Latest.At(scenario).Clearing.Redispatch!.Moves))
        {
            sums[PlaceOf(bid.Bus, move > 0 ? OfBus.MovedUp : OfBus.MovedDown)] += weight * Math.Abs(move);
        }
    }

    private int PlaceOf(int bus, OfBus figure) => PerBus * bus + (int)figure;

    private int PlaceOf(int line, OfLine figure) => PerBus * _grid.Buses.Count + PerLine * line + (int)figure;

    private double MeanOfPeriods(double sum) => Mean(sum / prepared.Periods);

    private double Mean(double sum) => Math.Round(sum / prepared.Scenarios, 6) + 0.0;
}
