using Windfall.Inputs.Series;

namespace Windfall.Inputs.Overview;

/// <summary>What Windfall understood of one sweep point, for a user to hold against the data.</summary>
internal sealed record CaseOverview : SimulatedPoint
{
    public required Distribution Distribution { get; init; }

    /// <summary>When the run's first hour begins, if the series have times.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>When its last hour ends.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>The hours that the series share, simulated or not; 0 without series.</summary>
    public required double SeriesHours { get; init; }

    public required int Periods { get; init; }

    public required int PeriodMinutes { get; init; }

    /// <summary>Null unless periods are linked.</summary>
    public CaseLinking? Linking { get; init; }

    /// <summary>By owner: its members.</summary>
    public required IReadOnlyDictionary<string, string[]> Owners { get; init; }

    public required CaseCounts Counts { get; init; }

    public required CaseTotals Totals { get; init; }

    public required IReadOnlyDictionary<string, FarmErrors> Farms { get; init; }

    public IReadOnlyList<SeriesReading> Series { get; init; } = [];

    /// <param name="readings">By point: how its series were read.</param>
    public static StudyResult<CaseOverview> Of(PreparedStudy study, IReadOnlyList<IReadOnlyList<SeriesReading>>? readings = null)
    {
        // Most sweeps leave the data alone, and going through it is the whole cost.
        Dictionary<object, (CaseTotals, IReadOnlyDictionary<string, FarmErrors>)> known = [];
        return new()
        {
            Command = "validate",
            Name = study.Study.Name,
            Points = [.. study.Cases.Select((point, index) => Of(point, known) with { Series = readings?[index] ?? [] })],
            Warnings = study.Warnings,
        };
    }

    private static CaseOverview Of(PreparedCase point, Dictionary<object, (CaseTotals Totals, IReadOnlyDictionary<string, FarmErrors> Farms)> known)
    {
        var source = point.Source;
        int seriesPeriods = source.Series().FirstOrDefault()?.Values.Length ?? 0;
        object data = (source.Conventional, source.Wind, source.Demand, source.Storage, source.Blocks, source.Uncertainty, source.Simulation.FirstHour, point.Periods, point.PeriodLength);
        if (!known.TryGetValue(data, out var figures))
        {
            known[data] = figures = (CaseTotals.Of(point, seriesPeriods > 0), FarmErrors.Of(point, seriesPeriods));
        }

        var start = point.PeriodLength.TimeOf(source.Simulation.SeriesStart, source.Simulation.FirstHour);
        var grid = point.NetworkAt(0);
        return new()
        {
            Set = point.Point.Set,
            Design = point.Design.Name,
            Scenarios = point.Scenarios,
            Hours = point.Hours,
            Periods = point.Periods,
            PeriodMinutes = point.PeriodLength.Minutes,
            Linking = point.IsLinked ? new(source.Market.Horizon, source.Market.Lookahead, source.Market.Pricing, source.Conventional.Count(unit => unit.IsCommitted),
                source.Conventional.Count(unit => (unit.RampUp ?? unit.RampDown) is not null), source.Storage.Sum(store => store.Energy)) : null,
            Owners = point.Owners.ToDictionary(owner => owner.Name, owner => Array.ConvertAll(owner.Members, point.NameOf)),
            Seed = source.Simulation.Seed,
            Settlement = point.Rule.ToString().ToLowerInvariant(),
            Distribution = source.Uncertainty.Effective,
            Start = start,
            End = point.PeriodLength.TimeOf(start, point.Periods),
            SeriesHours = (double)seriesPeriods / point.PeriodLength.PerHour,
            Counts = new(source.Conventional.Count, source.Wind.Count, source.Demand.Count, grid.Buses.Count, grid.Branches.Count, source.Storage.Count, source.Blocks.Count, source.Contracts.Count),
            Totals = figures.Totals,
            Farms = figures.Farms,
        };
    }
}

internal sealed record CaseCounts(int Conventional, int Wind, int Demand, int Buses, int Lines, int Storage = 0, int Blocks = 0, int Contracts = 0);

/// <summary>How periods are linked: the hours of a horizon and of its lookahead, the units that are committed and that have ramps, and the MWh that stores can hold.</summary>
internal sealed record CaseLinking(int Horizon, int Lookahead, PricingRule Pricing, int Committed, int Ramped, double StorageEnergy);

/// <summary>A total in MW over the periods of the run, and its sum in MWh.</summary>
internal sealed record HourlyTotal(double Min, double Mean, double Max, double Energy);

internal sealed record CaseTotals(HourlyTotal ConventionalCapacity, HourlyTotal WindCapacity, HourlyTotal WindForecast, HourlyTotal Demand)
{
    public HourlyTotal? StoragePower { get; init; }

    public HourlyTotal? SellBlocks { get; init; }

    public HourlyTotal? BuyBlocks { get; init; }

    public static CaseTotals Of(PreparedCase point, bool varies)
    {
        HourlyTotal Total<T>(Func<T, int, int, double> figure)
        {
            var rows = point.Participants.Index().Where(row => row.Item is T).Select(row => (row.Index, Item: (T)(object)row.Item)).ToList();
            double[] totals = [.. Enumerable.Range(point.SeriesPeriod(0), varies ? point.Periods : 1).Select(hour => rows.Sum(row => figure(row.Item, row.Index, hour)))];
            return new(totals.Min(), totals.Average(), totals.Max(), totals.Average() * point.Periods / point.PeriodLength.PerHour);
        }

        HourlyTotal? Blocks(BlockSide side) =>
            point.Source.Blocks.Any(block => block.Side == side) ? Total<BlockOrder>((block, _, hour) => block.Side == side ? block.Quantity[hour] : 0) : null;

        return new(
            Total<ConventionalUnit>((unit, _, hour) => unit.Capacity?[hour] ?? unit.Steps.Sum(step => step.Quantity[hour])),
            Total<WindFarm>((farm, _, hour) => farm.Capacity![hour]),
            Total<WindFarm>((farm, _, hour) => farm.Forecast[hour]),
            Total<Demand>((_, index, hour) => point.Weather.Forecast(index, hour)))
        {
            StoragePower = point.Source.Storage.Count > 0 ? Total<Storage>((store, _, hour) => store.Power[hour]) : null,
            SellBlocks = Blocks(BlockSide.Sell),
            BuyBlocks = Blocks(BlockSide.Buy),
        };
    }
}
