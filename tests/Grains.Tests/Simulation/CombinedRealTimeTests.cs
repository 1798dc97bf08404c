using System.Text.Json;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>The laws of <see cref="CombinedFeatureTests"/>, where intraday trade and real time meet all the other features.</summary>
public class CombinedRealTimeTests(TestSilos silos) : IClassFixture<TestSilos>
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 72)];

    public static TheoryData<int> GameSeeds => [.. Enumerable.Range(0, 36)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Energy_and_cash_add_up(int seed)
    {
        var source = RandomFeatures.DrawWithRealTime(seed);
        var rows = await silos.DetailAsync(Study.Of("random", source), DetailLevel.Hours);
        for (int row = 0; row < rows["welfare"].Length; row++)
        {
            CombinedFeatureTests.AssertBooksBalance(source, figure => rows[figure][row]);
        }
    }

    /// <summary>Under the linear rule nobody is activated, so meters tell all that was produced and stored.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Welfare_is_a_sum_of_quantities_and_no_unit_or_level_leaves_its_bounds(int seed)
    {
        var drawn = RandomFeatures.DrawWithRealTime(seed);
        var source = drawn with
        {
            Conventional = [.. drawn.Conventional.Select(unit => unit with { NoLoadCost = null, StartCost = [], StopCost = null })],
            Settlement = drawn.Settlement with { Rule = SettlementRule.Linear, Scarcity = [] },
            Strategies = drawn.Strategies.ToDictionary(own => own.Key,
                own => own.Value with { Levers = own.Value.Levers with { ReserveMarkup = 0 } }),
        };
        var rows = await silos.DetailAsync(Study.Of("random", source), DetailLevel.Hours);
        var auction = CombinedFeatureTests.Clear(CombinedFeatureTests.TruthfulAuction(source));
        var store = source.Storage.SingleOrDefault();
        double scheduledLevel = 0, realLevel = 0;
        for (int row = 0; row < rows["welfare"].Length; row++)
        {
            int hour = (int)rows["hour"][row];
            double Injected(Participant each) =>
                (each is Demand ? -1 : 1) * rows[$"{each.Id}.energy"][row] + rows[$"{each.Id}.imbalance"][row];

            Assert.All(source.Conventional, unit => Assert.InRange(Injected(unit), -1e-6, unit.Capacity[hour] + 1e-6));
            double welfare = -rows["reserve_cost"][row] - rows["balancing_cost"][row]
                - source.Demand.Sum(load => (load.Price?[hour] ?? source.Market.ValueOfLostLoad) * Injected(load))
                - source.Conventional.Concat<Producer>(source.Wind).Sum(producer => producer.Price[hour] * Injected(producer))
                - source.Blocks.Sum(block => block.Price * Injected(block));
            if (store is not null)
            {
                double Drawn(double injected) => injected > 0 ? injected : injected * store.ChargeEfficiency;

                int first = hour - hour % source.Market.Horizon;
                scheduledLevel = hour == 0 ? store.Energy / 2 : scheduledLevel;
                realLevel = (hour == first ? scheduledLevel : realLevel) - Drawn(Injected(store));
                scheduledLevel -= Drawn(rows["s0.energy"][row]);
                Assert.InRange(realLevel, -1e-6, store.Energy + 1e-6);

                double[] prices =
                    [.. auction.Take(first..(hour + 1)).Select(own => own.Prices.Energy[source.Lines.Count > 0 ? store.Bus : "system"])];
                bool isLast = (hour + 1) % source.Market.Horizon == 0 || hour + 1 == RandomFeatures.Hours;
                double gap = isLast ? realLevel - scheduledLevel : 0;
                welfare += gap * (gap < 0
                    ? prices.Max() / store.ChargeEfficiency
                    : prices.Min()) - store.Price[hour] * Math.Max(Injected(store), 0);
            }

            Assert.Equal(welfare, rows["welfare"][row], 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Rules_of_payment_and_scarcity_prices_leave_welfare_as_it_was(int seed)
    {
        var source = CombinedFeatureTests.Without(RandomFeatures.DrawWithRealTime(seed), StrategySettings.Learn);
        var other = source with
        {
            Market = source.Market with { Payment = 1 - source.Market.Payment },
            Settlement = source.Settlement with { Pricing = 1 - source.Settlement.Pricing, Scarcity = [] },
        };

        Assert.Equal(0, (await CompareAsync(source, other)).System["welfare"].Mean, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Without_uncertainty_or_on_off_choices_nothing_beats_the_truthful_auction(int seed)
    {
        var drawn = CombinedFeatureTests.WithoutUncertaintyOrChoices(RandomFeatures.DrawWithRealTime(seed));

        var source = drawn with
        {
            Conventional = [.. drawn.Conventional.Select(unit => unit with { TripRate = 0 })],
            Settlement = drawn.Settlement with { SignalSd = 0 },
        };
        var auction =
            CombinedFeatureTests.TruthfulAuction(source) with { Intraday = null, Settlement = source.Settlement with { FreeBids = false } };

        Assert.InRange((await CompareAsync(auction, source)).System["welfare"].Mean, double.NegativeInfinity, 1e-5);
    }

    [Theory]
    [MemberData(nameof(GameSeeds))]
    public async Task A_game_gives_the_same_bytes_on_any_workers_and_its_reasons_add_up(int seed)
    {
        var study = Study.Of("game", RandomFeatures.WithGame(RandomFeatures.DrawWithRealTime(seed), seed));
        byte[] summary = await silos.SummariseAsync(study, Analysis.Incentives);
        Assert.Equal(summary, await (await CombinedFeatureTests.Shuffling.Value).SummariseAsync(study, Analysis.Incentives));

        var player = JsonSerializer.Deserialize<StudyResult<IncentivesPoint>>(summary, WindfallJson.Compact)
            .Points[0].Players.Values.Single();
        Assert.Equal(player.Gain.Mean, player.Why.BySource.Values.Sum(), 1e-4);
    }

    /// <summary>A game's trials travel together and share what they can. A run's go one by one.</summary>
    [Theory]
    [MemberData(nameof(GameSeeds))]
    public async Task A_game_measures_the_profit_that_a_run_does(int seed)
    {
        var drawn = CombinedFeatureTests.Without(RandomFeatures.DrawWithRealTime(seed), StrategySettings.Learn);
        var source = drawn with { Game = new Dictionary<string, IReadOnlyList<LeverRange>> { ["firm"] = [new(Lever.React, 0.7, 0.7)] } };
        var player = (await silos.AnalyseAsync<IncentivesPoint>(Study.Of("game", source))).Points[0].Players["firm"];

        var strategies = new Dictionary<string, StrategySettings>(source.Strategies)
        {
            ["firm"] = new() { Kind = "fixed", Levers = new() { React = 0.7 } },
        };
        var change = await CompareAsync(source, source with { Strategies = strategies });
        Assert.Equal(change.Firms["firm"]["profit"].Mean, player.Curve.Single(point => point.Action["react"] == 0.7).Gain.Mean, 1e-4);
    }

    private async Task<Figures<Estimate>> CompareAsync(MarketCase first, MarketCase second) =>
        (await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = first }, new() { Case = second }] }))
            .Points[1].VersusFirst;
}
