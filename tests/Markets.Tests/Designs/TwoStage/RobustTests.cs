using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Formulations.Redispatching;
using Windfall.Markets.Solving;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Designs.TwoStage;

public class RobustTests
{
    private static readonly RobustClearer Clearer = new();

    [Fact]
    public void Table_3_8_of_the_textbook()
    {
        var clearing = Clearer.Clear(Textbook.Example6());
        Assert.Equal([50, 45, 0, 15, 30, 40, 100], clearing.Energy.Select(energy => Math.Round(energy, 6)));
        Assert.Equal(24, clearing.ReserveUp[1], 1e-6);
        Assert.Equal(13, clearing.ReserveUpPrice);
        Assert.Equal(720, clearing.Detail("worst_balancing_cost"), 1e-6);
        Assert.Equal(2882, clearing.Detail("worst_cost"), 1e-6);
        Assert.Equal([11, 10], clearing.Details()["worst_case"].AsObject().Select(farm => Math.Round(farm.Value.GetValue<double>(), 6)));
    }

    [Fact]
    public void Wind_that_cannot_be_absorbed_is_cut_in_proportion()
    {
        var clearing = Clearer.Clear(Hour(Unit("g", 100, 30), Farm("a", 100, 40), Farm("b", 100, 80), Load("d", 90, 200)));
        Assert.Equal([0, 30, 60, 90], clearing.Energy.Select(energy => Math.Round(energy, 6)));
        Assert.Equal(0, clearing.EnergyPrices[0], 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void It_equals_the_program_with_every_vertex_listed(int buses)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var market = Draw(random, buses, farms: seed % 5);
            double budget = random.Pick(0, 0.5, 1, 1.4, 2, 9);
            market = market with { Settings = market.Settings with { Budget = budget } };
            var clearing = Clearer.Clear(market);
            var vertices = Vertices(market, [.. market.Bids.Select(bid => bid.Quantity)], 0, budget, surpluses: true).ToList();

            double worst = vertices.Max(values => PlainRedispatch.Cost(market, clearing, PlainRedispatch.Actual(market, clearing, values)));
            Assert.Equal(worst, clearing.Detail("worst_balancing_cost"), 1e-4);
            Assert.Equal(BestWorstWelfare(market, vertices), clearing.Detail("worst_welfare"), 1e-4);
        }
    }

    [Fact]
    public void The_search_misses_no_case_among_many_farms()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var market = Draw(random, 1 + seed % 5, farms: 7);
            market = market with { Settings = market.Settings with { Budget = random.Pick(2, 2.5, 4) } };
            using var search = new WorstCaseSearch(market);
            search.Load(new StochasticClearer().Clear(market));
            double worst = Vertices(market, search.Forecast, 0, market.Settings.Budget.Value, surpluses: false).Max(search.CostOf);
            Assert.Equal(worst, search.CostOf(search.FindWorseThan(worst - 1e-3)), 1e-3);
            Assert.Null(search.FindWorseThan(worst));
        }
    }

    private static double BestWorstWelfare(MarketHour market, List<double[]> vertices)
    {
        using var horizon = TwoStageSchedule.Model(Horizon.Of(market), farm => farm);
        var (program, model) = (horizon.Program, horizon.Periods[0]);
        var wind = Linear.Sum(model.Offers.All.Where(offer => offer.Bid.Kind == ParticipantKind.Wind).Select(offer => offer.Energy));
        program.AddAtLeast(wind, program.Maximize(wind).Objective);
        var worst = program.AddFreeVariable();
        foreach (var recourse in vertices.Select(values => new Recourse(model, values)))
        {
            program.AddAtLeast(worst + recourse.Gain, recourse.FixedCost);
        }

        return program.Maximize(model.Welfare - worst).Objective;
    }

    private static IEnumerable<double[]> Vertices(MarketHour market, double[] values, int from, double budget, bool surpluses)
    {
        if (from == values.Length || budget == 0)
        {
            return [values];
        }

        var bid = market.Bids[from];
        double[] shares = bid.Kind == ParticipantKind.Wind ? [.. new[] { Math.Min(budget, 1), budget % 1 }.Distinct().Where(share => share > 0)] : [];
        return shares.SelectMany(share => (surpluses ? new[] { -bid.RangeDown, bid.RangeUp } : [-bid.RangeDown]).SelectMany(range =>
                Vertices(market, [.. values[..from], values[from] + share * range, .. values[(from + 1)..]], from + 1, budget - share, surpluses)))
            .Concat(Vertices(market, values, from + 1, budget, surpluses));
    }
}
