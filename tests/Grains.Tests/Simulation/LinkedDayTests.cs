using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Experiments.Caveats;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Rolling horizons through the grains, and the laws of settlement on linked days.</summary>
public class LinkedDayTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>The store buys 40 MWh at 10, and sells the 32.4 that are left of them at 100.</summary>
    private const string Battery = """
        conventional: [{id: base, capacity: 150, price: 10}, {id: peak, capacity: 200, price: 100}]
        storage: [{id: store, power: 40, energy: 100, charge_efficiency: 0.9, discharge_efficiency: 0.9, initial_level: 0}]
        demand: [{id: load, quantity: [100, 250]}]
        market: {design: auction}
        simulation: {scenarios: 2}
        """;

    /// <summary>The dearer unit is needed, and no marginal price pays for its start.</summary>
    private const string Start = """
        conventional:
          - {id: base, capacity: 100, price: 10}
          - {id: lumpy, capacity: 100, price: 30, min_output: 40, start_cost: 1000, initial_hours: -8}
          - {id: peak, capacity: 100, price: 90}
        demand: [{id: load, quantity: [150, 160]}]
        market: {design: auction, gap: 0}
        simulation: {scenarios: 2}
        """;

    public static TheoryData<string, SettlementRule> DesignsAndRules
    {
        get
        {
            TheoryData<string, SettlementRule> cases = [];
            foreach (var design in Extensions.None.Designs.Where(design => design.LinksPeriods))
            {
                cases.Add(design.Name, SettlementRule.Linear);
                cases.Add(design.Name, SettlementRule.Activation);
            }

            return cases;
        }
    }

    [Theory]
    [InlineData(2840)]
    [InlineData(2840, "simulation.period=15", "demand.load.quantity=[100, 100, 100, 100, 250, 250, 250, 250]")]
    [InlineData(0, "market.horizon=1")]
    [InlineData(2840, "market.horizon=1", "market.lookahead=1")]
    [InlineData(2840 - 5 * 32.4, "storage.store.price=5")]
    [InlineData(-20 / 0.81 * 10 + 20 * 100, "strategies.store={withhold: 20}")]
    public async Task A_store_earns_the_spread_that_its_horizon_shows_it(double profit, params string[] changes) =>
        Assert.Equal(profit, (await silos.RunAsync(Battery, changes)).Participants["store"]["profit"].Mean, 1e-6);

    [Theory]
    [InlineData(-1000)]
    [InlineData(-1000, "market.horizon=1")]
    [InlineData(-1000, "simulation.period=30", "demand.load.quantity=[150, 150, 160, 160]")]
    [InlineData(0, "settlement.make_whole=true")]
    [InlineData(700, "settlement.make_whole=true", "strategies.lumpy={start_markup: 700}")]
    public async Task Profit_counts_a_start_once_and_at_its_true_cost(double profit, params string[] changes) =>
        Assert.Equal(profit, (await silos.RunAsync(Start, changes)).Participants["lumpy"]["profit"].Mean, 1e-6);

    /// <summary>The day-ahead part is summed here from the schedule. The balancing cost is that of the quantities moved, which other tests check.</summary>
    [Theory]
    [MemberData(nameof(DesignsAndRules))]
    public async Task Welfare_is_the_schedules_true_worth_less_the_cost_of_balancing(string design, SettlementRule rule)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var source = Linked(seed, design, rule, periods: 6);
            var study = Study.Of("linked", source);
            var hours = DayAhead.Clear(new(study, Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours;
            var point = (await silos.AnalyseAsync<RunPoint>(study)).Points[0];

            double late = rule == SettlementRule.Linear ? -source.Demand.Sum(load => point.Participants[load.Id]["imbalance"].Mean) * source.Market.ValueOfLostLoad : 0;
            Assert.Equal(TrueWorth(source, hours) + late - point.System["balancing_cost"].Mean, point.System["welfare"].Mean, 1e-3);
            Assert.Equal(point.System["welfare"].Mean, point.Participants.Values.Sum(figures => figures["profit"].Mean) + point.System["operator_balance"].Mean, 1e-4);
            Assert.All(hours, hour => Assert.Equal(hour.Totals.Demand, hour.Totals.Conventional + hour.Totals.Wind + hour.Totals.Storage.Value + hour.Totals.Blocks.Value, 1e-5));
        }
    }

    [Theory]
    [InlineData("truthful", 0)]
    [InlineData("anticipate", 0)]
    [InlineData("anticipate", 0.5)]
    [InlineData("learn", 0)]
    public async Task Batches_that_begin_on_later_days_carry_on_from_the_days_before(string kind, double foresight)
    {
        var source = Linked(1, "auction", SettlementRule.Linear, periods: 36);
        source = source with
        {
            Strategies = new Dictionary<string, StrategySettings> { ["w"] = new() { Kind = kind, Foresight = foresight } },
            Simulation = source.Simulation with { Scenarios = 3 },
        };
        var study = Study.Of("linked", source);
        var prepared = new PreparedStudy(study, Extensions.None);
        bool varies = kind == "learn" || foresight > 0;

        var point = (await silos.AnalyseAsync<RunPoint>(study)).Points[0];
        var rows = await silos.DetailAsync(study, DetailLevel.Hours);

        Assert.Equal(varies, LongRuns.Warning(study, Extensions.None, cores: 2) is not null);
        Assert.True(varies || new BatchPlan(prepared, Experiment.Sweep(prepared)).Count > 2);
        Assert.Equal(point.System["welfare"].Mean, rows["welfare"].Sum() / 3, 1e-4);

        // The ramp holds in every scenario, across horizons too.
        var slow = rows["hour"].Zip(rows["slow.energy"]).GroupBy(row => row.First, row => row.Second).OrderBy(period => period.Key).Select(period => period.ToArray()).ToList();
        Assert.All(slow.Zip(slow.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)), step => Assert.InRange(step.Second - step.First, -7.5 - 1e-6, 7.5 + 1e-6));
        Assert.Contains(slow.Zip(slow.Skip(1)), pair => Math.Abs(pair.Second[0] - pair.First[0]) > 7);
    }

    /// <summary>Half hours in horizons of two hours, so that states are carried.</summary>
    private static MarketCase Linked(int seed, string design, SettlementRule rule, int periods)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        Hourly Series(double low, double high) => Hourly.Series([.. Enumerable.Range(0, periods).Select(_ => Between(low, high))]);
        return new()
        {
            Conventional =
            [
                new() { Id = "slow", Capacity = 200, Price = Between(24, 28), RampUp = 30, RampDown = 30, InitialOutput = 40 },
                new()
                {
                    Id = "lumpy", Capacity = 90, Price = Between(15, 20), MinOutput = 60, NoLoadCost = Between(100, 600), StartCost = [new(0, Between(50, 300))], MinUp = 1, InitialHours = -4,
                    ReserveUp = 20, ReserveDown = 20, ReserveUpPrice = 1, ReserveDownPrice = 1,
                },
                new() { Id = "peak", Capacity = 300, Price = Between(60, 80), ReserveUp = 80, ReserveDown = 80, ReserveUpPrice = 3, ReserveDownPrice = 2 },
            ],
            Wind = [new() { Id = "w", Capacity = 80, Forecast = Series(20, 50), ErrorSd = 4 }],
            Demand = [new() { Id = "d", Quantity = Series(100, 280) }],
            Storage =
            [
                new()
                {
                    Id = "store", Power = 25, Energy = 40, ChargeEfficiency = 0.9, Price = 1, ReserveUp = 10, ReserveDown = 10, ReserveUpPrice = 0.5, ReserveDownPrice = 0.5,
                    ActivationUpPrice = 50, ActivationDownPrice = 10,
                },
            ],
            Blocks = [new() { Id = "sells", Price = Between(20, 40), Quantity = Series(0, 20) }, new() { Id = "buys", Side = BlockSide.Buy, Price = Between(40, 70), Quantity = Series(0, 20) }],
            Market = new() { Design = design, ReserveUp = 8, ReserveDown = 4, ReserveShortfallPrice = 150, Robustness = 0.5, Samples = 3, ValueOfLostLoad = 300, Horizon = 2, Lookahead = seed % 2 },
            Strategies = new Dictionary<string, StrategySettings> { ["lumpy"] = new() { Kind = "fixed", Levers = new Levers(Markup: 2) { StartMarkup = 100 } } },
            Settlement = new() { Rule = rule, MakeWhole = true, ActivationCost = ActivationCost.Offers },
            Simulation = new() { Scenarios = 10, Seed = seed, Period = 30 },
        };
    }

    private static double TrueWorth(MarketCase source, IReadOnlyList<ClearedHour> hours)
    {
        double perHour = 0, starts = 0;
        foreach (var (period, hour) in hours.Index())
        {
            double Energy(Participant participant) => hour.Schedule[participant.Id].Energy;
            double Reserve(Participant participant, Hourly up, Hourly down) => up[0] * hour.Schedule[participant.Id].ReserveUp.Value + down[0] * hour.Schedule[participant.Id].ReserveDown.Value;
            perHour += source.Demand.Sum(Energy) * source.Market.ValueOfLostLoad
                + source.Blocks.Sum(block => (block.Side == BlockSide.Buy ? 1 : -1) * block.Price * Energy(block))
                - source.Conventional.Sum(unit => unit.Price[0] * Energy(unit) + Reserve(unit, unit.ReserveUpPrice, unit.ReserveDownPrice))
                - source.Storage.Sum(store => store.Price[0] * Math.Max(Energy(store), 0) + Reserve(store, store.ReserveUpPrice, store.ReserveDownPrice));
            if (hour.Schedule["lumpy"].On == 1)
            {
                perHour -= source.Conventional[1].NoLoadCost[0];
                starts += period == 0 || hours[period - 1].Schedule["lumpy"].On == 0 ? source.Conventional[1].StartCost[0].Cost : 0;
            }
        }

        return perHour / 2 - starts;
    }
}
