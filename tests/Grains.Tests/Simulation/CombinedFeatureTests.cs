using System.Collections.Concurrent;
using System.Text.Json;
using Windfall.Grains.Actors;
using Windfall.Grains.Actors.Participants;
using Windfall.Grains.Hosting;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>What must hold whichever features meet, on the studies of <see cref="RandomFeatures"/>.</summary>
public class CombinedFeatureTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const int Studies = 72;
    private const int Games = 48;

    internal static readonly Lazy<Task<TestSilos>> Shuffling =
        new(() => TestSilos.StartAsync(1, new() { Cores = 3, FindActors = ShuffledWorkers() }));

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Studies)];

    public static TheoryData<int> FuelSeeds => [.. Enumerable.Range(0, 36)];

    public static TheoryData<int> GameSeeds => [.. Enumerable.Range(0, Games)];

    public static TheoryData<int> EquilibriumSeeds => [.. Enumerable.Range(200, 24)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Energy_and_cash_add_up_and_welfare_is_a_sum_of_quantities(int seed)
    {
        var source = RandomFeatures.Draw(seed);
        var rows = await silos.DetailAsync(Study.Of("random", source), DetailLevel.Hours);
        var cleared = Clear(source);
        var auction = source.Link is null ? null : Clear(TruthfulAuction(source));

        Assert.Equal(RandomFeatures.Hours * source.Simulation.Scenarios, rows["welfare"].Length);
        foreach (var (row, welfare) in rows["welfare"].Index())
        {
            AssertBooksBalance(source, figure => rows[figure][row]);

            int hour = (int)rows["hour"][row];
            IReadOnlyDictionary<string, ScheduleEntry> ScheduleAt(int at) => IsAdaptive(source)
                ? source.Participants.ToDictionary(each => each.Id, each => new ScheduleEntry(rows[$"{each.Id}.energy"][row - hour + at]))
                : AsMoved(source, cleared[at]);
            double Available(WindFarm farm) => rows[$"{farm.Id}.energy"][row] + rows[$"{farm.Id}.imbalance"][row];
            var model = new WelfareFromQuantities(source, hour, [.. Enumerable.Range(0, RandomFeatures.Hours).Select(ScheduleAt)], Available)
            {
                LinkedAuction = auction?[hour],
                Reported = IsAdaptive(source) ? (rows["reserve_cost"][row], rows["balancing_cost"][row]) : null,
            };
            Assert.Equal(model.Under(source.Settlement.Rule.Value), welfare, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Rules_of_payment_leave_welfare_as_it_was(int seed)
    {
        // A learner would answer other payments with other bids.
        var source = Without(RandomFeatures.Draw(seed), StrategySettings.Learn);
        var other = source with
        {
            Market = source.Market with { Payment = 1 - source.Market.Payment },
            Redispatch = source.Redispatch with { Payment = 1 - source.Redispatch.Payment },
            Contracts = source.Contracts.Count > 0 ? [] : [new() { Seller = "g1", Buyer = "d1", Price = 35 }],
            Settlement = source.Settlement with { MakeWhole = !source.Settlement.MakeWhole, Pricing = 1 - source.Settlement.Pricing },
        };

        Assert.Equal(0, (await CompareAsync(source, other)).System["welfare"].Mean, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Without_uncertainty_or_on_off_choices_nothing_beats_the_truthful_auction(int seed)
    {
        var source = WithoutUncertaintyOrChoices(RandomFeatures.Draw(seed));
        var auction = TruthfulAuction(source) with { Settlement = source.Settlement with { FreeBids = false } };

        Assert.InRange((await CompareAsync(auction, source)).System["welfare"].Mean, double.NegativeInfinity, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_cap_above_every_offer_and_price_changes_nothing(int seed)
    {
        var drawn = RandomFeatures.Draw(seed);
        var source = drawn with { Market = drawn.Market with { PriceCap = null, Lookahead = 0 } };
        double dearestOffer = source.Conventional.Max(unit => unit.Price[0] + (source.Strategies.GetValueOrDefault(unit.Id)?.Levers.Markup ?? 0));

        // Adaptive bids have prices of their own in each scenario.
        double highestPrice = IsAdaptive(source) ? 100 * source.Market.ValueOfLostLoad : Clear(source).Max(hour => hour.Prices.Energy.Values.Max());
        var capped = source with { Market = source.Market with { PriceCap = Math.Max(dearestOffer, highestPrice) + 0.01 } };

        var change = await CompareAsync(source, capped);
        Assert.All(change.Participants.Values.Append(change.System).SelectMany(figures => figures), figure => Assert.Equal(0, figure.Value.Mean, 1e-6));
    }

    [Theory]
    [MemberData(nameof(FuelSeeds))]
    public async Task Fuels_change_no_figure_and_what_is_delivered_emits(int seed)
    {
        var source = RandomFeatures.DrawWithRealTime(seed);
        var burning = RandomFeatures.WithFuels(source);
        var points = (await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = source }, new() { Case = burning }] })).Points;
        var change = points[1].VersusFirst;

        double emitted = change.System["emissions"].Mean;
        Assert.Equal(RandomFeatures.CarbonPrice * emitted, change.System["carbon_cost"].Mean, 1e-6);
        var others = change.Participants.Values.Append(change.System).SelectMany(figures => figures);
        Assert.All(others.Where(figure => figure.Key is not ("emissions" or "carbon_cost")), figure => Assert.Equal(0, figure.Value.Mean, 1e-6));
        if (source.Settlement.Rule == SettlementRule.Linear)
        {
            double Delivered(ConventionalUnit unit) => points[1].Participants[unit.Id]["energy"].Mean + points[1].Participants[unit.Id]["imbalance"].Mean;
            Assert.Equal(source.Conventional.Sum(unit => RandomFeatures.TonnesOf(unit) * Delivered(unit)), emitted, 1e-6);
        }
    }

    [Fact]
    public async Task Activated_energy_emits_along_the_steps_that_it_reaches()
    {
        var point = await silos.RunAsync("""
            fuels: [{id: gas, price: 10, emissions: 0.2}]
            conventional: [{id: g, fuel: gas, reserve_up: 50, steps: [{quantity: 60, heat_rate: 2}, {quantity: 60, heat_rate: 3}]}]
            demand: [{id: load, quantity: 50, bias: 30}]
            market: {design: co-optimized, reserve_up: 40, carbon_price: [10, 30]}
            simulation: {scenarios: 1, period: 30}
            """);

        double tonnesAnHour = 0.2 * (60 * 2 + 20 * 3);
        Assert.Equal(tonnesAnHour, point.System["emissions"].Mean, 1e-9);
        Assert.Equal(20 * tonnesAnHour, point.System["carbon_cost"].Mean, 1e-9);
    }

    [Theory]
    [MemberData(nameof(GameSeeds))]
    public async Task A_game_gives_the_same_bytes_on_any_workers_and_its_reasons_add_up(int seed)
    {
        var first = RandomFeatures.WithGame(RandomFeatures.Draw(seed), seed);
        var second = first with { Market = first.Market with { Design = first.Market.Design == "auction" ? "co-optimized" : "auction" } };
        var study = new Study { Name = "pair", Points = [new() { Case = first }, new() { Case = second }] };

        byte[] summary = await silos.SummariseAsync(study, Analysis.Incentives);
        Assert.Equal(summary, await (await Shuffling.Value).SummariseAsync(study, Analysis.Incentives));

        var points = JsonSerializer.Deserialize<StudyResult<IncentivesPoint>>(summary, WindfallJson.Compact).Points;
        foreach (var player in points.SelectMany(point => point.Players.Values))
        {
            double[] sums = [player.Why.BySource.Values.Sum(), player.Why.ByMember.Values.Sum(), player.Why.ByPeriod.Sum()];
            Assert.All(sums, sum => Assert.Equal(player.Gain.Mean, sum, 1e-4));
        }
    }

    [Theory]
    [MemberData(nameof(EquilibriumSeeds))]
    public async Task An_equilibrium_gives_the_same_bytes_on_any_workers_and_lies_within_its_span(int seed)
    {
        var study = Study.Of("rivals", RandomFeatures.WithRivals(RandomFeatures.Draw(seed), seed));
        byte[] summary = await silos.SummariseAsync(study, Analysis.Equilibrium);
        Assert.Equal(summary, await (await Shuffling.Value).SummariseAsync(study, Analysis.Equilibrium));

        var point = JsonSerializer.Deserialize<StudyResult<EquilibriumPoint>>(summary, WindfallJson.Compact).Points[0];
        double profits = point.VersusTruthful.Participants.Values.Sum(figures => figures["profit"].Mean);
        Assert.Equal(point.VersusTruthful.System["welfare"].Mean, profits + point.VersusTruthful.System["operator_balance"].Mean, 1e-4);
        Assert.All(point.Others, other => Assert.InRange(other.Welfare.Mean, point.Span.Welfare[0] - 1e-3, point.Span.Welfare[1] + 1e-3));
        Assert.InRange(point.System["consumer_cost"].Mean, point.Span.ConsumerCost[0], point.Span.ConsumerCost[1]);
    }

    /// <summary>Some batches get actors that have never worked. The others get whichever have rested longest.</summary>
    private static Func<IGrainFactory, string, ComputeBatch> ShuffledWorkers()
    {
        ConcurrentQueue<BatchActors> idle = [];
        return (grains, _) => async (study, batch, cancellation) =>
        {
            await Task.Delay(Random.Shared.Next(3), cancellation);
            var actors = Random.Shared.Next(8) > 0 && idle.TryDequeue(out var rested) ? rested : new(grains, $"{Guid.NewGuid()}");
            var result = await BatchParts.RunAsync(batch, part => actors.RunAsync(study, part, cancellation));
            idle.Enqueue(actors);
            return result;
        };
    }

    internal static MarketCase WithoutUncertaintyOrChoices(MarketCase drawn)
    {
        // Reserve that was bought can always be activated, even past the ramp into the next period.
        bool mayBreakRamps = drawn.Settlement.Rule == SettlementRule.Activation && drawn.Market.Design is not ("auction" or "light-robust");

        // Nor does a period whose lines hold move a unit back towards where redispatch left it.
        mayBreakRamps |= drawn.Redispatches;
        return drawn with
        {
            Conventional = [.. drawn.Conventional
                .Select(unit => unit with { MinOutput = null, NoLoadCost = null, StartCost = [], StopCost = null, InitialHours = null })
                .Select(unit => mayBreakRamps ? unit with { RampUp = null, RampDown = null } : unit)],
            Wind = [.. drawn.Wind.Select(farm => farm with { ErrorSd = 0, RangeDown = 5, Bias = 0 })],
            Demand = [.. drawn.Demand.Select(load => load with { Bias = 0 })],
            Blocks = [.. drawn.Blocks.Select(block => block with { MinAcceptance = 0 })],
            Market = drawn.Market with { Horizon = 24 },
        };
    }

    internal static void AssertBooksBalance(MarketCase source, Func<string, double> figure)
    {
        double Sum(string metric, Func<Participant, bool>? counts = null) => source.Participants.Where(counts ?? (_ => true)).Sum(each => figure($"{each.Id}.{metric}"));
        double balance = figure("operator_balance");

        Assert.Equal(Sum("energy", each => each is Demand), Sum("energy", each => each is not Demand), 1e-5);
        Assert.Equal(figure("imbalance"), Sum("imbalance"), 1e-6);
        Assert.Equal(figure("welfare"), Sum("profit") + balance, 1e-6);
        Assert.Equal(figure("consumer_cost"), -Sum("payment", each => each is Demand) - balance + source.Market.ValueOfLostLoad * figure("load_shed"), 1e-6);

        // Cash leaves the model only for trade outside, or for dumping, which on one node no more than the surplus can need.
        double left = -(Sum("payment") + balance);
        if (source.Settlement.Rule == SettlementRule.Linear)
        {
            Assert.Equal(figure("balancing_cost"), left, 1e-6);
        }
        else
        {
            double mostDumped = source.Lines.Count > 0 ? double.PositiveInfinity : Math.Max(figure("imbalance"), 0);
            Assert.InRange(left, -1e-6, source.Market.SurplusCost * mostDumped + 1e-6);
        }
    }

    private static Dictionary<string, ScheduleEntry> AsMoved(MarketCase source, ClearedHour hour) =>
        source.Participants.ToDictionary(each => each.Id, each =>
        {
            double move = hour.Redispatch?.Moves?.GetValueOrDefault(each.Id) ?? 0;
            return hour.Schedule[each.Id] with { Energy = hour.Schedule[each.Id].Energy + (each is Demand ? -move : move) };
        });

    private static bool IsAdaptive(MarketCase source) => source.Strategies.Values.Any(strategy => strategy.Kind != StrategySettings.Fixed);

    internal static MarketCase Without(MarketCase source, string kind) =>
        source with { Strategies = source.Strategies.Where(strategy => strategy.Value.Kind != kind).ToDictionary() };

    internal static MarketCase TruthfulAuction(MarketCase source) => source with
    {
        Market = source.Market with { Design = "auction", PriceCap = null, Grid = MarketGrid.Nodal },
        Strategies = new Dictionary<string, StrategySettings>(),
    };

    internal static IReadOnlyList<ClearedHour> Clear(MarketCase source) =>
        DayAhead.Clear(new(Study.Of("random", source), Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours;

    private async Task<Figures<Estimate>> CompareAsync(MarketCase first, MarketCase second) =>
        (await silos.AnalyseAsync<RunPoint>(new() { Name = "pair", Points = [new() { Case = first }, new() { Case = second }] })).Points[1].VersusFirst;
}
