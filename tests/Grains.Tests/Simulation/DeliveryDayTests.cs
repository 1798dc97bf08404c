using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Horizons that follow the clock, and blocks that belong to one of them.</summary>
public class DeliveryDayTests(TestSilos silos) : IClassFixture<TestSilos>
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    /// <summary>The block gains on the first, third and fifth day, whatever looks ahead, reacts or trades again.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_block_is_accepted_for_whole_days_of_any_length(int seed)
    {
        int[] lengths = seed % 2 == 0 ? [24, 25, 24, 23, 24] : [23, 24, 24, 24, 25];
        double[] gains = [.. lengths.SelectMany((length, day) => Enumerable.Repeat(day % 2 == 0 ? 1.0 : 0, length))];
        var changes = lengths.Index().Where(day => day.Item != 24).Select(day => new ClockChange(lengths[..day.Index].Sum() + 2, 60 * (24 - day.Item)));
        MarketCase source = new()
        {
            Conventional = [new() { Id = "g", Capacity = 300, Price = Hourly.Series([.. gains.Select(gain => 5 + 60 * gain)]), RampUp = 200, ReserveUp = 50 }],
            Wind = [new() { Id = "w", Capacity = 50, Forecast = 20, ErrorSd = 3 }],
            Blocks = [new() { Id = "b", Price = 40, Quantity = 10 }],
            Storage = seed % 4 == 3 ? [new() { Id = "s", Power = 1, Energy = 2, Price = 100 }] : [],
            Demand = [new() { Id = "load", Quantity = 100 }],
            Market = new() { Design = "auction", Gap = 0, Lookahead = seed % 3 * 15, Pricing = seed == 4 ? PricingRule.NoLoss : PricingRule.Marginal },
            Intraday = seed is 5 or 7 ? new() { Foresight = 0.5 } : null,
            Strategies = seed > 7
                ? new Dictionary<string, StrategySettings> { ["w"] = new() { Kind = "anticipate", Foresight = seed % 2 * 0.5 } }
                : new Dictionary<string, StrategySettings>(),
            Settlement = new() { Rule = SettlementRule.Activation, FreeBids = true, StoreLevels = StoreLevelRule.Tracked },
            Simulation = new() { Scenarios = 1, ClockChanges = [.. changes] },
        };
        var study = Study.Of("days", source);

        var cleared = DayAhead.Clear(new(study, Extensions.None), ParticipantKinds.Declare, default).Points[0];
        var rows = await silos.DetailAsync(study, DetailLevel.Hours);
        var run = (await silos.AnalyseAsync<RunPoint>(study)).Points[0];

        Assert.Equal([1, 0, 1, 0, 1], cleared.Days.Select(day => day.Accepted["b"]));
        Assert.Equal(gains.Select(gain => 10 * gain), cleared.Hours.Select(hour => hour.Schedule["b"].Energy));
        Assert.Equal(gains.Select(gain => 10 * gain), rows["b.energy"].Select(energy => Math.Round(energy, 6)));
        Assert.Equal(10 * gains.Sum(), run.Participants["b"]["energy"].Mean, 1e-6);
    }

    [Fact]
    public void Parents_and_groups_bind_within_each_horizon()
    {
        var study = Bench.Read("""
            conventional: [{id: g, capacity: 100, price: [90, 20, 20, 90]}]
            blocks:
              - {id: early, price: 30, quantity: [10, 10, 10, 0], group: one}
              - {id: late, price: 30, quantity: [5, 10, 0, 10], group: one}
              - {id: child, price: 1, quantity: [0, 0, 1, 1], parent: late}
            demand: [{id: d, quantity: 50}]
            market: {design: auction, horizon: 2, lookahead: 2, gap: 0}
            """);

        var days = DayAhead.Clear(new(study, Extensions.None), ParticipantKinds.Declare, default).Points[0].Days;

        Assert.Equal([(1, 0, 0), (0, 1, 1)], days.Select(day => (day.Accepted["early"], day.Accepted["late"], day.Accepted["child"])));
    }
}
