using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Games;
using Windfall.Markets.Games.Payoffs;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>A scan clears the market only where the schedule changes, so it is held against trials that are all played.</summary>
public class ScanTests(TestSilos silos) : IClassFixture<TestSilos>
{
    [Theory]
    [InlineData(1, "mid", "market.design=co-optimized")]
    [InlineData(2, "base", "market.design=co-optimized")]
    [InlineData(3, "mid", "market.design=sequential", "market.reserve_shortfall_price=50")]
    [InlineData(4, "hedge", "market.design=auction", "settlement.rule=linear")]
    [InlineData(5, "mid", "market.payment=pay-as-bid")]
    [InlineData(6, "north", "market.price_cap=200", "settlement.rule=linear")]
    public async Task Its_curve_is_what_each_markup_earns(int seed, string player, params string[] overrides)
    {
        var study = new PreparedStudy(Read(NetworkGameTests.Draw(new(seed)), [$"game={{{player}: {{markup: [-5, 60]}}}}", .. overrides]), Extensions.None);
        var laboratory = new Laboratory(study, new DirectRunner(study, silos.Grains), ParticipantKinds.Declare, default);
        var game = Game.Of(study, 0, StudyPlayers.Of(laboratory, 0));
        var payoffs = new MarketPayoffs(new(game, laboratory), TableRunner.Of(laboratory, 0), new());
        var line = MoveLine.OnlyOneOf(game.Players[0]);
        Assert.Equal(CurveKind.Scanned, payoffs.Lines.KindOf(0, line));

        var curve = (await payoffs.Lines.CurvesAsync(0, [game.All(Move.AsWritten)], [line]))[0][0];
        double[] places = [.. curve.Places.Where((_, step) => step % 50 == 7), .. curve.Peaks().Take(8)];
        var played = (await payoffs.ProfitsAsync([.. places.Select(place => new Profile([line.At(place)]))], 0))[0];
        Assert.All(played, payoff => Assert.Null(payoff.Failure));
        Assert.InRange(curve.Profits.Max() - curve.Profits.Min(), 400, double.MaxValue);

        // Inner steps fall short by a hair and the ends do not, which is worth this much to 120 MW in 24 hours.
        Assert.All(places.Zip(played), each => Assert.Equal(each.Second.Mean, curve.At(each.First), MoveLine.Hair * 120 * 24));
    }

    [Fact]
    public async Task Regrets_that_scans_found_are_those_that_incentives_finds_against_the_same_play()
    {
        string study = NetworkGameTests.Draw(new(2));
        const string Players = "game={base: {markup: [0, 8]}, mid: {markup: [0, 60]}}";
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(study, Players, "simulation.starts=1"))).Points[0];
        Assert.Equal(EquilibriumKind.Pure, point.Kind);

        string actions = string.Join(", ", point.Players.Select(player => FormattableString.Invariant($"{player.Key}: {{markup: {player.Value.Action["markup"]}}}")));
        var gains = (await silos.AnalyseAsync<IncentivesPoint>(Read(study, Players, $"strategies={{{actions}}}"))).Points[0].Players;
        Assert.All(point.Players, player => Assert.Equal(gains[player.Key].Gain.Mean, player.Value.Regret.Mean, player.Value.AllowedRegret.Value / 10));
    }
}
