using System.Text.Json;
using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Cases;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Settlement;
using Windfall.Markets.Stages;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Shortcuts change no figure, and a stage that declares none switches them off.</summary>
public class ShortcutTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>North is out of the market at a price of 20, and its line cannot carry anything.</summary>
    private const string BehindALine = """
        conventional: [{id: north, capacity: 100, price: 30}, {id: south, capacity: 300, price: 20}]
        demand: [{id: load, quantity: 200}]
        market: {design: auction}
        simulation: {scenarios: 2}
        game: {north: {markup: [-30, 0]}}
        """;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(100, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_game_of_random_features_has_the_same_gains_without_shortcuts(int seed) =>
        await AssertSameGainsAsync(Study.Of("random", RandomFeatures.WithGame(RandomFeatures.Draw(seed), seed)));

    [Theory]
    [InlineData(1, "base: {withhold: [0, 120]}, hedge: {markup: [0, 60]}")]
    [InlineData(2, "mid: {markup: [0, 60]}, north: {markup: [0, 40]}")]
    public async Task A_game_on_a_network_has_the_same_gains_without_shortcuts(int seed, string game) =>
        await AssertSameGainsAsync(Bench.Read(NetworkGameTests.Draw(new(seed)), $"game={{{game}}}", "simulation={scenarios: 10, hours: 4}"));

    [Theory]
    [InlineData(1, "zonal", "{rule: market}")]
    [InlineData(2, "flow-based", "{rule: market, payment: pay-as-bid, penalty: 3}")]
    public async Task A_game_with_redispatch_has_the_same_gains_without_shortcuts(int seed, string grid, string redispatch) =>
        await AssertSameGainsAsync(Bench.Read(
            NetworkGameTests.Draw(new(seed)),
            "game={mid: {markup: [-30, 60], withhold: [0, 30]}, north: {markup: [-20, 40], redispatch_markup: [0, 30]}}",
            $"market.grid={grid}",
            $"redispatch={redispatch}",
            "simulation={scenarios: 10, hours: 4}"));

    /// <summary>It offers 100 MW at 0, is paid 20 for them, and buys them back at its own offer. No schedule tells that offer from 19.</summary>
    [Fact]
    public async Task A_later_market_brings_the_gain_of_selling_what_cannot_be_delivered()
    {
        var study = Bench.Read(BehindALine);
        var north = (await GainsAsync(study, prepared => new([new DayAheadStage(prepared), new BuyBack()], new(prepared))))["north"];
        Assert.Equal((-30, 2000, 0), (north.Best["markup"], north.Gain.Mean, north.WelfareChange.Mean));
        Assert.Equal(0, (await GainsAsync(study, StageList.Of))["north"].Gain.Mean);
    }

    private static StageList WithoutShortcuts(PreparedCase prepared)
    {
        var stages = StageList.Of(prepared);
        return new([.. stages.Markets], stages.RealTime) { Forgone = Shortcuts.All };
    }

    private static string KeyOf(CurvePoint point) => string.Join(' ', point.Action.Values);

    private async Task AssertSameGainsAsync(Study study)
    {
        var quick = await GainsAsync(study, StageList.Of);
        foreach (var (id, plain) in await GainsAsync(study, WithoutShortcuts))
        {
            var tried = plain.Curve.Where(point => point.Scenarios is null).ToDictionary(KeyOf, point => point.Gain?.Mean);
            CurvePoint[] shared = [.. quick[id].Curve.Where(point => point.Scenarios is null && tried.ContainsKey(KeyOf(point)))];
            Assert.NotEmpty(shared);
            Assert.All(shared, point => Assert.Equal(tried[KeyOf(point)] ?? double.NaN, point.Gain?.Mean ?? double.NaN, 1e-3));
            Assert.Equal(plain.Gain.Mean, quick[id].Gain.Mean, 0.01 * Math.Abs(plain.Gain.Mean) + plain.Gain.Se + 0.01);
        }
    }

    private async Task<IReadOnlyDictionary<string, PlayerIncentive>> GainsAsync(Study study, Func<PreparedCase, StageList> stagesOf)
    {
        var prepared = new PreparedStudy(study, Extensions.None, stagesOf);
        byte[] summary = await Analyses.RunAsync(Analysis.Incentives, prepared, new DirectRunner(prepared, silos.Grains), ParticipantKinds.Declare, new(), default);
        return JsonSerializer.Deserialize<StudyResult<IncentivesPoint>>(summary, WindfallJson.Compact).Points[0].Players;
    }

    /// <summary>Moves north's energy to south, and settles each move at the mover's own offer.</summary>
    private sealed class BuyBack : MarketStage
    {
        public override HorizonClearer CreateClearer() => new Mover();

        public override void Pay(PeriodEntries period, int place, int participant, RunningTotals totals)
        {
            var stages = period.Schedule.Stages;
            Column moved = period.Pool.Subtract(stages[place].Positions[participant].Energy, stages[place - 1].Positions[participant].Energy);
            totals.Pay(participant, CashAccount.Energy, period.Schedule.Offered.Bids[participant].Price, moved);
        }

        private sealed class Mover : HorizonClearer
        {
            public override Clearing[] Clear(Horizon horizon)
            {
                double[] energy = horizon.Earlier[0].Energy;
                return [horizon.Earlier[0] with { Energy = [0, energy[0] + energy[1], energy[2]] }];
            }
        }
    }
}
