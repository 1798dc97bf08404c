using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Markets of zones and their redispatch against plain linear programs, on seeded networks without equal offers.</summary>
public class RandomZoneTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const double Lost = 4000;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 80)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_market_has_the_welfare_and_prices_of_a_plain_program(int seed)
    {
        var source = Draw(seed);
        var hour = Clear(source);
        using var market = new PlainNetwork(source.Buses.Select(bus => bus.Zone).Distinct());
        string ZoneOf(string bus) => source.Buses.First(listed => listed.Id == bus).Zone;
        source.Conventional.ToList().ForEach(unit => market.Add(ZoneOf(unit.Bus), 1, unit.Capacity[0], unit.Price[0]));
        source.Demand.ToList().ForEach(load => market.Add(ZoneOf(load.Bus), -1, load.Quantity[0], Lost));
        foreach (var link in source.Links.Where(link => ZoneOf(link.From) != ZoneOf(link.To)))
        {
            market.Join(ZoneOf(link.From), ZoneOf(link.To), link.Capacity[0], link.CapacityBack[0]);
        }

        (source.Market.Grid == MarketGrid.Zonal ? AddBorders : (Action<MarketCase, PlainNetwork>)AddCriticalLines)(source, market);

        Assert.Equal(-market.LeastCost(), hour.Welfare, 1e-4);
        Assert.All(source.Buses, bus => Assert.Equal(market.Price(bus.Zone), hour.Prices.Energy[bus.Id], 1e-5));
        Assert.Equal(0, hour.NetPositions.Values.Sum(), 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Redispatch_has_the_cost_and_prices_of_a_plain_program(int seed)
    {
        var source = Draw(seed);
        var hour = Clear(source);
        var injections = source.Participants.Select(each => (each.Bus, Power: (each is Demand ? -1 : 1) * hour.Schedule[each.Id].Energy));
        double[] caused = FlowsOf(source, injections, link => hour.MarketFlows[link.Id]);
        Assert.All(source.Lines.Zip(caused), line => Assert.Equal(line.Second, hour.MarketFlows[line.First.Id], 1e-5));
        if (source.Lines.Zip(caused).All(line => Math.Abs(line.Second) <= line.First.Capacity[0] + 1e-6))
        {
            Assert.Equal(new ClearedRedispatch(0, 0, 0), hour.Redispatch);
            return;
        }

        double penalty = source.Redispatch.Penalty;
        using var grid = new PlainNetwork(source);
        injections.ToList().ForEach(each => grid.Inject(each.Bus, each.Power));
        foreach (var unit in source.Conventional)
        {
            double added = penalty + source.Strategies.GetValueOrDefault(unit.Id, new()).Levers.RedispatchMarkup;
            grid.Add(unit.Bus, 1, unit.Capacity[0] - hour.Schedule[unit.Id].Energy, unit.Price[0] + added);
            grid.Add(unit.Bus, -1, hour.Schedule[unit.Id].Energy, unit.Price[0] - added);
        }

        source.Demand.ToList().ForEach(load => grid.Add(load.Bus, 1, hour.Schedule[load.Id].Energy, Lost + penalty));
        grid.Buses.ToList().ForEach(bus => grid.Add(bus, -1, double.PositiveInfinity, -source.Market.SurplusCost - penalty));
        Assert.Equal(grid.LeastCost(), hour.Redispatch.Cost + 2 * penalty * hour.Redispatch.Volume, 1e-4);

        var moves = source.Participants.Select(each => (each.Bus, Power: hour.Redispatch.Moves?.GetValueOrDefault(each.Id) ?? 0));
        var dumps = (hour.Redispatch.Dumped?.AsEnumerable() ?? []).Select(bus => (Bus: bus.Key, Power: -bus.Value));
        double[] after = FlowsOf(source, [.. injections, .. moves, .. dumps], link => hour.Flows[link.Id]);
        Assert.All(source.Lines.Zip(after), line => Assert.Equal(line.Second, hour.Flows[line.First.Id], 1e-5));
        Assert.All(source.Lines, line => Assert.InRange(Math.Abs(hour.Flows[line.Id]), 0, line.Capacity[0] + 1e-5));
        if (hour.Redispatch.Prices is { } prices)
        {
            // A trifle less load everywhere picks the lowest of the valid prices.
            grid.Buses.ToList().ForEach(bus => grid.Inject(bus, 1e-5));
            grid.LeastCost();
            Assert.All(grid.Buses, bus => Assert.Equal(grid.Price(bus), prices[bus], 1e-4));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task One_zone_without_a_penalty_has_the_welfare_of_nodal_prices(int seed)
    {
        var drawn = Draw(seed);
        var zonal = drawn with
        {
            Buses = [],
            Borders = [],
            Redispatch = drawn.Redispatch with { Penalty = 0 },
            Strategies = new Dictionary<string, StrategySettings>(),
            Settlement = new() { Rule = seed % 3 == 0 ? SettlementRule.Linear : SettlementRule.Activation },
        };
        var nodal = zonal with { Market = zonal.Market with { Grid = MarketGrid.Nodal } };
        var run = await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = nodal }, new() { Case = zonal }] });

        Assert.Equal(0, run.Points[1].VersusFirst.System["welfare"].Mean, 1e-4);
        double paid = run.Points[1].Ledger.Values.Sum(cash => cash["redispatch"]);
        Assert.Equal(run.Points[1].System["redispatch_cost"].Mean, paid, 1e-4);
    }

    [Fact]
    public void The_seeds_meet_moves_shedding_and_lines_that_hold()
    {
        ClearedRedispatch[] all = [.. Seeds.Select((int seed) => Clear(Draw(seed)).Redispatch)];
        Assert.InRange(all.Count(redispatch => redispatch.Volume > 0), 30, all.Length - 5);
        Assert.Contains(all, redispatch => redispatch.Moves?.Keys.Any(id => id[0] == 'd') == true);
    }

    private static ClearedHour Clear(MarketCase source) =>
        DayAhead.Clear(new(Study.Of("zones", source), Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours[0];

    private static MarketCase Draw(int seed)
    {
        var random = new Random(300 + seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        string[] buses = [.. Enumerable.Range(0, random.Next(4, 9)).Select(bus => $"b{bus}")];
        int zones = 1 + seed / 2 % 3;
        Line LineOf(int from, int to, int place) =>
            new() { Id = $"l{place}", From = buses[from], To = buses[to], Reactance = Between(0.05, 0.3), Capacity = Between(30, 150) };

        (int From, int To)[] ends = [.. buses.Select((_, bus) => (bus, (bus + 1) % buses.Length)), (0, 2), (1, 3)];
        ConventionalUnit Unit(int place) =>
            new() { Id = $"g{place}", Bus = random.GetItems(buses, 1)[0], Capacity = Between(80, 250), Price = Between(5, 120) };

        return new()
        {
            Conventional = [.. Enumerable.Range(0, buses.Length + 4).Select(Unit)],
            Demand = [.. buses.Select(bus => new Demand { Id = $"d{bus}", Bus = bus, Quantity = Between(40, 140) })],
            Lines = [.. ends.Select((line, place) => LineOf(line.From, line.To, place))],
            Links = seed % 5 > 1
                ? []
                : [new() { Id = "dc", From = "b0", To = buses[^2], Capacity = Between(10, 60), CapacityBack = Between(0, 30) }],
            Buses = [.. buses.Select((bus, place) => new NetworkBus { Id = bus, Zone = $"z{place * zones / buses.Length}" })],
            Borders = zones > 1 && seed % 4 == 0
                ? [new() { From = "z1", To = "z0", Capacity = Between(0, 90), CapacityBack = Between(0, 90) }]
                : [],
            Market = new()
            {
                Design = "auction",
                Grid = seed % 2 == 0 ? MarketGrid.Zonal : MarketGrid.FlowBased,
                BorderShare = Between(0.3, 1),
                CriticalShare = Between(0, 0.3),
                MinMargin = Between(0, 0.8),
            },
            Redispatch = new() { Rule = RedispatchRule.Market, Penalty = seed % 7 < 3 ? Between(0, 40) : 0 },
            Strategies = new Dictionary<string, StrategySettings>
            {
                ["g1"] = new() { Kind = "fixed", Levers = new() { RedispatchMarkup = seed % 9 } },
            },
            Simulation = new() { Scenarios = 2 },
        };
    }

    private static double[] FlowsOf(MarketCase source, IEnumerable<(string Bus, double Power)> injections, Func<DcLink, double> overLink)
    {
        using var grid = new PlainNetwork(source with { Links = [] }, limited: false);
        injections.ToList().ForEach(each => grid.Inject(each.Bus, each.Power));
        foreach (var link in source.Links)
        {
            grid.Inject(link.From, -overLink(link));
            grid.Inject(link.To, overLink(link));
        }

        // The first bus makes up what is left over.
        grid.Add("b0", 1, double.PositiveInfinity, 0);
        grid.Add("b0", -1, double.PositiveInfinity, 0);
        grid.LeastCost();
        return [.. grid.LineFlows.Select(flow => flow.SolutionValue())];
    }

    private static void AddBorders(MarketCase source, PlainNetwork market)
    {
        var zoneOf = source.Buses.ToDictionary(bus => bus.Id, bus => bus.Zone);
        source.Borders.ToList().ForEach(border => market.Join(border.From, border.To, border.Capacity[0], border.CapacityBack[0]));
        foreach (var line in source.Lines.Where(line => zoneOf[line.From] != zoneOf[line.To]))
        {
            string[] zones = [zoneOf[line.From], zoneOf[line.To]];
            if (!source.Borders.Any(border => zones.Contains(border.From) && zones.Contains(border.To)))
            {
                double capacity = source.Market.BorderShare * line.Capacity[0];
                market.Join(zones[0], zones[1], capacity, capacity);
            }
        }
    }

    private static void AddCriticalLines(MarketCase source, PlainNetwork market)
    {
        var zoneOf = source.Buses.ToDictionary(bus => bus.Id, bus => bus.Zone);
        string[] zones = [.. market.Buses];
        var nodal = Clear(source with { Market = source.Market with { Grid = MarketGrid.Nodal } });
        double[] FactorsOf(string zone)
        {
            var units = source.Conventional.Where(unit => zoneOf[unit.Bus] == zone).Select(unit => (unit.Bus, Size: unit.Capacity[0]));
            var keys = units.Any() ? units : zoneOf.Where(bus => bus.Value == zone).Select(bus => (Bus: bus.Key, Size: 1.0));
            return FlowsOf(source, keys.Select(key => (key.Bus, key.Size / keys.Sum(each => each.Size))), _ => 0);
        }

        double OverLines(string zone) => source.Lines.Sum(line =>
            ((zoneOf[line.From] == zone ? 1 : 0) - (zoneOf[line.To] == zone ? 1 : 0)) * nodal.Flows[line.Id]);

        double[][] factors = Array.ConvertAll(zones, FactorsOf);
        var exports = Array.ConvertAll(zones, zone => market.Add(zone, -1, double.PositiveInfinity, 0));
        var total = market.Solver.MakeConstraint(0, 0);
        foreach (var export in exports)
        {
            export.SetLb(double.NegativeInfinity);
            total.SetCoefficient(export, 1);
        }

        foreach (var (place, line) in source.Lines.Index())
        {
            double[] own = Array.ConvertAll(factors, ofZone => ofZone[place]);
            if (zoneOf[line.From] != zoneOf[line.To] || own.Max() - own.Min() >= source.Market.CriticalShare)
            {
                double idle = nodal.Flows[line.Id] - own.Zip(zones, (factor, zone) => factor * OverLines(zone)).Sum();
                double margin = source.Market.MinMargin * line.Capacity[0];
                var row =
                    market.Solver.MakeConstraint(Math.Min(-line.Capacity[0] - idle, -margin), Math.Max(line.Capacity[0] - idle, margin));
                exports.Zip(own).ToList().ForEach(term => row.SetCoefficient(term.First, term.Second));
            }
        }
    }
}
