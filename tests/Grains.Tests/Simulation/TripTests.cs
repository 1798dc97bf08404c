using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class TripTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const string OneUnit = """
        conventional: [{id: unit, capacity: 200, price: 10, trip_rate: 0.1}]
        demand: [{id: load, quantity: 100}]
        market: {design: auction}
        simulation: {hours: 8, scenarios: 20000}
        """;

    /// <summary>With free bids, load is lost just when the units that are left cannot meet it.</summary>
    [Theory]
    [InlineData("lines=[]", "uncertainty={}")]
    [InlineData("lines=[{from: A, to: B, reactance: 1}]", "uncertainty={}")]
    [InlineData("lines=[{from: A, to: B, reactance: 1}]", "uncertainty={outcomes: [{probability: 1, values: {load: 250}}]}")]
    public async Task Loss_of_load_is_that_of_an_exact_table_of_outages(string network, string weather)
    {
        (double Capacity, double Rate, double Hours)[] units =
            [(120, 0.05, 1), (100, 0.02, 4), (80, 0.1, 1.5), (60, 0.2, 1), (40, 0.3, 0.5)];
        var rows = units.Select((unit, place) => $"{{id: g{place}, bus: A, capacity: {unit.Capacity}, price: {10 + place}, "
            + $"reserve_up: 999, trip_rate: {unit.Rate}, trip_hours: {unit.Hours}}}");
        var point = await silos.RunAsync(
            OneUnit, $"conventional=[{string.Join(", ", rows)}]", "demand.load={bus: B, quantity: 250}", network, weather,
            "settlement={rule: activation, free_bids: true}", "simulation={hours: 2, scenarios: 20000}");

        double chance = 0, shed = 0;
        for (int state = 0; state < 1 << units.Length; state++)
        {
            bool IsOut(int unit) => (state >> unit & 1) == 1;
            double probability = units.Select((unit, place) => Math.Pow(1 - unit.Rate, unit.Hours) is var up && IsOut(place) ? 1 - up : up)
                .Aggregate((one, other) => one * other);
            double missing = Math.Max(250 - units.Where((_, place) => !IsOut(place)).Sum(unit => unit.Capacity), 0);
            chance += missing > 0 ? probability : 0;
            shed += probability * missing;
        }

        AssertNear(chance, point.System["loss_of_load"]);
        AssertNear(2 * shed, point.System["load_shed"]);
    }

    [Theory]
    [InlineData(60, 3)]
    [InlineData(15, 1)]
    [InlineData(30, 2.2)]
    public async Task A_unit_is_out_for_its_share_of_the_time_from_the_first_period_on(int minutes, double hours)
    {
        var point = await silos.RunAsync(OneUnit, $"simulation.period={minutes}", $"conventional.unit.trip_hours={hours}");
        double share = 1 - Math.Pow(0.9, hours);
        AssertNear(-800 * share, point.System["imbalance"]);
        Assert.Equal(100 * share, point.Hourly["imbalance_volume"][0], 1.5);
    }

    [Fact]
    public async Task A_failure_lasts_its_hours_and_is_the_same_whenever_the_study_starts_and_whoever_else_trips()
    {
        string[] common = ["conventional.unit.trip_hours=3", "simulation={hours: 60, scenarios: 30}"];
        double[] alone = (await silos.DetailAsync(Read(OneUnit, common), DetailLevel.Hours))["unit.imbalance"];
        var beside = await silos.DetailAsync(Read(OneUnit, [.. common, "conventional.aaa={capacity: 1, price: 99, trip_rate: 0.5}"]),
            DetailLevel.Hours);
        Assert.Equal(alone, beside["unit.imbalance"]);

        string pattern =
            string.Join('|', alone.Chunk(60).Select(scenario => string.Concat(scenario.Select(power => power < 0 ? 'x' : '.'))));
        Assert.Contains(".xxx.", pattern);
        Assert.DoesNotMatch(@"\.x{1,2}\.", pattern);
    }

    [Fact]
    public async Task A_unit_that_is_out_bears_no_running_cost_and_pays_for_its_imbalance()
    {
        var point = await silos.RunAsync(OneUnit, "conventional.unit.trip_rate=1", "conventional.unit.no_load_cost=70",
            "simulation={hours: 2, scenarios: 2}");
        Assert.Equal(2 * 100 * (10 - (10 + 0.1 * 100)), point.Participants["unit"]["profit"].Mean, 1e-6);
    }

    [Theory]
    [InlineData(0.0001, 100, true)]
    [InlineData(0, 100, false)]
    public async Task The_warning_on_rare_shedding_counts_trips(double rate, int scenarios, bool warns)
    {
        var study =
            Read(OneUnit, $"conventional.unit.trip_rate={rate}", "settlement.rule=activation", $"simulation={{scenarios: {scenarios}}}");
        var result = await silos.AnalyseAsync<RunPoint>(study);
        Assert.Equal(0, result.Points[0].System["load_shed"].Mean);
        Assert.Equal(warns, result.Warnings.Any(warning => warning.Contains("Load can be shed")));
    }

    /// <summary>Being scheduled is a risk when the imbalance price rises with the unit's own failure.</summary>
    [Fact]
    public async Task A_game_meets_trips_although_the_weather_is_certain()
    {
        var study = Read(
            OneUnit, "conventional.spare={capacity: 50, price: 11}", "conventional.peak={capacity: 200, price: 12}", "settlement.slope=1",
            "game.unit={withhold: [0, 200]}", "simulation={hours: 1, scenarios: 20000}");
        var unit = (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Players["unit"];

        // Selling q at 12 earns 0.9 × 2 q − 0.1 q², and all 100 MW at 10 earn −0.1 × 100².
        Assert.Equal(191, unit.Best["withhold"], 1.5);
        AssertNear(1000 + 8.1, unit.Gain);
    }
}
