namespace Windfall.Markets.Experiments.Caveats;

/// <summary>Finds schedules whose figures the model makes, and not the market. It serves one thread.</summary>
/// <param name="comparesGrids">Whether the points of its sweep see the network in different ways.</param>
internal sealed class ModelArtefacts(PreparedCase prepared, bool comparesGrids = false) : IDisposable
{
    /// <summary>Where bids differ between scenarios, so many are looked at.</summary>
    public const int Scenarios = 16;

    private const string BoughtOutside =
        "Some bids leave a shortfall that the MW on offer could not have met, and linear settlement buys it outside where the market would "
        + "have shed it. The welfare and profit from that come from the model: "
        + "set settlement.rule: activation to see what is left of them.";

    private const string PricedOut =
        "Wind is priced out of the day-ahead market, but linear settlement spills nothing, so it still produces and is sold outside. "
        + "Set settlement.rule: activation to have it spilled.";

    private const string GridsDiffer =
        "Grids do not compare under linear settlement here: wind that a market prices out still produces, while wind that redispatch "
        + "moves down does not. Set settlement.rule: activation before ranking them.";

    private const string CheaperOutside =
        "Under linear settlement, energy from outside is cheaper here than the merit order that the intraday auction climbs, so better "
        + "forecasts can lower welfare. That comes from the model: set settlement.rule: activation.";

    private const string Overloaded =
        "With market.network: false the schedule would overload the lines, and nobody pays to relieve them. "
        + "Its welfare, prices and gains come from the model, and do not compare with those of a market that keeps to the lines.";

    private readonly GridLayout? _ignored = GridLayout.IgnoredBy(prepared.Source, prepared.Participants);
    private readonly List<string> _warnings = [];
    private PowerFlow? _flow;

    /// <summary>Of the schedules seen: what intraday trade has cost beyond what the same energy would have cost outside.</summary>
    private double _dearerThanOutside;

    public IReadOnlyList<string> Warnings => _dearerThanOutside > Delivery.Noise ? [.. _warnings, CheaperOutside] : _warnings;

    public void Check(PeriodSchedule schedule, int scenario)
    {
        CheckLines(schedule.Period, schedule.TrueBids, index => schedule.Latest.Positions[index].Energy[scenario]);
        if (prepared.Rule != SettlementRule.Linear)
        {
            return;
        }

        _dearerThanOutside += prepared.Source.Intraday is null ? 0 : DearerThanOutside(schedule, scenario);
        if (!_warnings.Contains(PricedOut) && PricesWindOut(schedule.DayAhead))
        {
            _warnings.AddRange(comparesGrids ? [PricedOut, GridsDiffer] : [PricedOut]);
        }

        if (!_warnings.Contains(BoughtOutside) && BuysOutsideToAvoidShedding(schedule, scenario))
        {
            _warnings.Add(BoughtOutside);
        }
    }

    /// <param name="energyOf">By bid.</param>
    public void CheckLines(int period, IReadOnlyList<Bid> bids, Func<int, double> energyOf)
    {
        if (_ignored is null || _warnings.Contains(Overloaded))
        {
            return;
        }

        var grid = _ignored.At(prepared.SeriesPeriod(period));
        Bid[] placed = [.. bids.Zip(prepared.Participants, (bid, participant) => bid with { Bus = _ignored.BusOf(participant.Bus) })];
        _flow ??= new(grid, LpEngine.Glop, tolerance: PriceTraders.Nudge);
        if (_flow.FlowsOf(grid, grid.ByBus(placed, index => placed[index].Sign * energyOf(index))) is null)
        {
            _warnings.Add(Overloaded);
        }
    }

    public void Dispose() => _flow?.Dispose();

    private static bool PricesWindOut(StageResult dayAhead)
    {
        var (market, clearing) = dayAhead.At(0);
        foreach (var (index, bid) in market.Bids.Index())
        {
            if (bid.Kind == ParticipantKind.Wind
                && bid.Price >= clearing.EnergyPrices[bid.Bus] - Delivery.Noise
                && clearing.Energy[index] + clearing.ReserveUp[index] < bid.Quantity - Delivery.Noise)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>How much more a consumer means to take than it bought, or how much more a farm sold than it expects.</summary>
    private static double PlannedShortfall(Bid truth, in Position position, int scenario) => truth.Kind switch
    {
        ParticipantKind.Demand => position.Intended[scenario] - position.Energy[scenario],
        ParticipantKind.Wind => position.Energy[scenario] - truth.Quantity,
        _ => 0,
    };

    /// <summary>Where even the truthful auction sheds, energy from outside costs the value of lost load, and nothing is gained.</summary>
    private static bool BuysOutsideToAvoidShedding(PeriodSchedule schedule, int scenario)
    {
        var truths = schedule.TrueBids;
        var positions = schedule.Latest.Positions;
        if (schedule.Outside is not { ScarcityRents: null }
            || !Enumerable.Range(0, truths.Length)
                .Any(index => PlannedShortfall(truths[index], positions[index], scenario) > Delivery.Noise))
        {
            return false;
        }

        var market = schedule.Latest.At(0).Market;
        double Wanted(int index) => truths[index].Inelastic ? positions[index].Intended[scenario] : 0;
        double Available(int index) => truths[index] switch
        {
            { Sells: false } => 0,
            { Kind: ParticipantKind.Wind } farm => farm.Quantity,
            _ => Math.Max(market.Bids[index].Quantity - positions[index].ReserveUp[scenario], positions[index].Energy[scenario]),
        };

        double[] demand = market.Grid.ByBus(truths, Wanted);
        using var deliverability = new Deliverability(market.Grid, demand);
        return demand.Sum() > 0 && Deliverability.FallsShort(deliverability.LargestFactor(market.Grid.ByBus(truths, Available)));
    }

    /// <summary>Counts the units that are moved, and the demand that gives way to the price.</summary>
    private double DearerThanOutside(PeriodSchedule schedule, int scenario)
    {
        double cost = 0, supplied = 0;
        foreach (var (index, truth) in schedule.TrueBids.Index()
            .Where(bid => bid.Item.Kind is ParticipantKind.Conventional or ParticipantKind.Demand))
        {
            double EnergyIn(StageResult stage) => (truth.Sells ? stage.Positions[index].Energy : stage.Positions[index].Intended)[scenario];

            double before = EnergyIn(schedule.DayAhead), after = EnergyIn(schedule.Stages[IntradayStage.Place]);
            double outsidePrice = schedule.Outside!.ByBus[truth.Bus];
            cost += truth.Sign * (truth.AreaUpTo(after) - truth.AreaUpTo(before) - outsidePrice * (after - before));
            supplied += truth.Sign * (after - before);
        }

        var settings = prepared.Source.Settlement;
        return cost - settings.Slope * supplied * supplied / 2 - settings.Jump * Math.Abs(supplied) / 2;
    }
}
