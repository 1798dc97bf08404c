using Google.OrTools.LinearSolver;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>
/// One hour's welfare from its schedule and its wind alone, with no price or payment of the product's. Its two programs
/// are written with angles, apart from the product's. Offers are flat, and demand departs from its quantity only by its bias.
/// </summary>
internal sealed class WelfareFromQuantities(MarketCase source, int hour, ClearedHour cleared, Func<WindFarm, double> available)
{
    private double Lost => source.Market.ValueOfLostLoad;

    public double Under(SettlementRule rule) =>
        source.Demand.Sum(load => ValueOf(load) * Taken(load))
        - source.Conventional.Sum(unit => unit.Price[hour] * Own(unit).Energy + unit.ReserveUpPrice[hour] * Own(unit).ReserveUp.Value + unit.ReserveDownPrice[hour] * Own(unit).ReserveDown.Value)
        - source.Wind.Sum(farm => farm.Price[hour] * available(farm))
        + (rule == SettlementRule.Linear ? TradedOutside() : Redispatched());

    private ScheduleEntry Own(Participant participant) => cleared.Schedule[participant.Id];

    private double ValueOf(Demand load) => load.Price?[hour] ?? Lost;

    private double Share(Demand load) => Own(load).Energy / (load.Quantity[hour] - (source.Strategies.GetValueOrDefault(load.Id)?.Levers.Withhold ?? 0));

    private double Taken(Demand load) => Share(load) * (load.Quantity[hour] + load.Bias[hour]);

    private double Unserved(Demand load) => load.Price is null ? (1 - Share(load)) * load.Quantity[hour] : 0;

    private double TradedOutside()
    {
        double surplus = source.Wind.Sum(farm => available(farm) - Own(farm).Energy) + source.Demand.Sum(load => Own(load).Energy - Taken(load));
        double unserved = source.Demand.Sum(Unserved), late = Math.Clamp(surplus, 0, Math.Max(unserved, 0)), net = surplus - late;
        (string Bus, double Long)[] imbalances =
        [
            .. source.Wind.Select(farm => (farm.Bus, available(farm) - Own(farm).Energy)),
            .. source.Demand.Select(load => (load.Bus, Own(load).Energy - Taken(load) - (late > 0 ? late * Unserved(load) / unserved : 0))),
        ];

        using var auction = new Network(source);
        var offers = source.Conventional.Select(unit => (Price: unit.Price[hour], Sold: auction.Add(unit.Bus, 1, unit.Capacity[hour], unit.Price[hour])))
            .Concat(source.Wind.Select(farm => (Price: farm.Price[hour], Sold: auction.Add(farm.Bus, 1, farm.Forecast[hour], farm.Price[hour])))).ToList();
        var bids = source.Demand.Select(load => (Load: load, Bought: auction.Add(load.Bus, -1, load.Quantity[hour], ValueOf(load)))).ToList();
        auction.LeastCost();
        bool scarce = bids.Any(bid => bid.Load.Price is null && bid.Bought.SolutionValue() < bid.Load.Quantity[hour] - 1e-6);
        double dearest = scarce ? offers.Where(offer => offer.Sold.SolutionValue() > 1e-6).Max(offer => offer.Price) : double.PositiveInfinity;
        double rent = imbalances.Sum(each => Math.Max(auction.Price(each.Bus) - dearest, 0) * each.Long);
        return Lost * late + imbalances.Sum(each => auction.Price(each.Bus) * each.Long) - Math.Max(rent, 0)
            - source.Settlement.Slope * net * net / 2 - source.Settlement.Jump * Math.Abs(net) / 2;
    }

    /// <summary>Activation costs what its prices say, so the study must count them as costs or leave them at the curve.</summary>
    private double Redispatched()
    {
        using var grid = new Network(source);
        foreach (var unit in source.Conventional)
        {
            var (energy, up, down, _) = Own(unit);
            grid.Inject(unit.Bus, energy);
            grid.Add(unit.Bus, 1, up.Value, (unit.ActivationUpPrice ?? unit.Price)[hour]);
            grid.Add(unit.Bus, -1, Math.Min(down.Value, energy), (unit.ActivationDownPrice ?? unit.Price)[hour]);
        }

        foreach (var farm in source.Wind)
        {
            grid.Inject(farm.Bus, available(farm));
            grid.Add(farm.Bus, -1, available(farm), farm.Price[hour]);
        }

        foreach (var load in source.Demand)
        {
            grid.Inject(load.Bus, -Taken(load));
            grid.Add(load.Bus, 1, Taken(load), Lost);
            grid.Add(load.Bus, -1, Math.Max(Unserved(load), 0), Lost);
        }

        grid.Buses.ToList().ForEach(bus => grid.Add(bus, -1, double.PositiveInfinity, -source.Market.SurplusCost));
        return -grid.LeastCost();
    }

    private sealed class Network : IDisposable
    {
        private readonly Solver _solver = Solver.CreateSolver("GLOP");
        private readonly Dictionary<string, Constraint> _balances;

        public Network(MarketCase source)
        {
            _balances = source.Lines.SelectMany(line => new[] { line.From, line.To }).Distinct().DefaultIfEmpty("").ToDictionary(bus => bus, _ => _solver.MakeConstraint(0, 0));
            var angles = _balances.Keys.ToDictionary(bus => bus, bus => _solver.MakeNumVar(-1e6, 1e6, ""));
            foreach (var line in source.Lines)
            {
                var flow = _solver.MakeNumVar(-line.Capacity[0], line.Capacity[0], "");
                _solver.Add(line.Reactance * flow == angles[line.From] - angles[line.To]);
                _balances[line.From].SetCoefficient(flow, -1);
                _balances[line.To].SetCoefficient(flow, 1);
            }
        }

        public IEnumerable<string> Buses => _balances.Keys;

        public Variable Add(string bus, int direction, double most, double price)
        {
            var amount = _solver.MakeNumVar(0, most, "");
            _balances[bus ?? ""].SetCoefficient(amount, direction);
            _solver.Objective().SetCoefficient(amount, direction * price);
            return amount;
        }

        public void Inject(string bus, double power) => _balances[bus ?? ""].SetBounds(_balances[bus ?? ""].Lb() - power, _balances[bus ?? ""].Ub() - power);

        public double LeastCost()
        {
            Assert.Equal(Solver.ResultStatus.OPTIMAL, _solver.Solve());
            return _solver.Objective().Value();
        }

        public double Price(string bus) => _balances[bus ?? ""].DualValue();

        public void Dispose() => _solver.Dispose();
    }
}
