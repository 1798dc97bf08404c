using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.Pricing;
using Windfall.Markets.Solving;
using Windfall.Markets.Studies;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

public class ConvexHullTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 16)];

    /// <summary>Scarf's example as Hogan and Ring (2003) extend it: the price is a smokestack's average cost at full output.</summary>
    [Fact]
    public void Scarfs_price_is_6_3125()
    {
        static IEnumerable<Bid> Plants(int count, double capacity, double price, UnitTerms terms) =>
            Enumerable.Range(0, count).Select(plant => Unit($"{capacity}-{plant}", capacity, price).With(terms with { IsCommitted = true }));
        var day = Hull(Day([61], [.. Plants(6, 16, 3, new() { NoLoadCost = 53 }), .. Plants(5, 7, 2, new() { NoLoadCost = 30 }), .. Plants(5, 6, 7, new() { MinOutput = 2 })]));

        var cleared = day.ClearedBy("auction");

        AssertNear([6.3125], cleared.Prices());
        Assert.Equal(3.875, TotalLost(day, cleared), 1e-6);
    }

    /// <summary>Example 2 of Hua and Baldick (2017).</summary>
    [Fact]
    public void Ramps_give_prices_that_a_relaxation_misses()
    {
        var two = Unit("two", 100, 56).With(new() { IsCommitted = true, NoLoadCost = 600, RampUp = 60, RampDown = 60, StartOutput = 60, StopOutput = 60 });
        var day = Hull(Day([70, 100, 170], Unit("one", 100, 60), two).From(1, new(0, -1)));

        var cleared = day.ClearedBy("co-optimized");

        AssertNear([60, 60, 65.6], cleared.Prices());
        Assert.Equal(168, TotalLost(day, cleared), 1e-6);
    }

    [Fact]
    public void A_sloped_demand_loses_the_triangle_that_it_does_not_get()
    {
        var lumpy = new UnitTerms { IsCommitted = true, MinOutput = 47 };
        var day = Hull(Of([Market(Unit("fits", 47, 20).With(lumpy), Unit("large", 200, 10).With(lumpy with { MinOutput = 200 }), Load("load", 100, 100) with { Slope = 1 })]));

        var cleared = day.ClearedBy("auction");

        // At 10 demand wants 90 MW and gets 47, and the unit that runs loses 10 on each.
        Assert.Equal(10, cleared.Prices()[0], 1e-3);
        Assert.Equal(43 * 43 / 2.0 + 47 * 10, TotalLost(day, cleared), 1e-1);
    }

    /// <summary>The least total lost opportunity is what welfare would gain if each unit could mix all its on/off patterns.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_lost_opportunity_is_the_least_possible_with_reserve_on_a_network(int seed)
    {
        Random random = new(seed);
        int minutes = seed % 2 == 0 ? 60 : 30;
        Bid[] units =
        [
            .. Enumerable.Range(0, 4).Select(unit => Unit($"u{unit}", random.Next(50, 100), random.Next(10, 60)).At(unit % 3).Up(random.Next(30), random.Next(5)).With(new()
            {
                IsCommitted = true,
                MinOutput = random.Next(10, 45),
                NoLoadCost = random.Next(400),
                StartCosts = [new(0, random.Next(900))],
                RampUp = random.Next(20, 80),
                RampDown = random.Next(20, 80),
            })),
        ];
        double limit = random.Next(10, 50);
        var day = Of([.. Enumerable.Range(0, 3).Select(_ => Market([.. units, Unit("peak", 300, 120).At(2).Up(50, 25), Load("load", random.Next(40, 220)).At(2)])
            .Requiring(15).On(3, (0, 1, 1, 500), (1, 2, 1, 500), (0, 2, 1, limit)))]).InMinutes(minutes);
        day = Enumerable.Range(0, units.Length).Aggregate(day, (known, unit) => known.From(unit, new(0, -5)));

        var (marginal, hull) = (day.ClearedBy("co-optimized"), Hull(day).ClearedBy("co-optimized"));

        Assert.Equal(WelfareOfMixtures(day) - new HorizonAccounts(day, hull).Welfare, TotalLost(day, hull), 1e-3);
        Assert.InRange(TotalLost(day, hull), 0, TotalLost(day, marginal) + 1e-3);
        Assert.Equal(marginal.SelectMany(clearing => clearing.Energy), hull.SelectMany(clearing => clearing.Energy));
    }

    [Fact]
    public void Blocks_of_one_group_lose_only_the_best_ones_opportunity()
    {
        var day = Day([50], Unit("unit", 100, 40), Block("a", 60, 30, group: "g"), Block("b", 70, 20, group: "g"), Block("c", 80, 35));
        var cleared = day.ClearedBy("auction");

        var lost = new LostOpportunity(day, cleared, new(day, cleared));

        AssertNear([0, 0, 70 * 20, 80 * 5, 0], lost.ByBid);
        Assert.Equal(20, Hull(day).ClearedBy("auction").Prices()[0], 1e-6);
    }

    [Fact]
    public void Looking_ahead_a_store_loses_nothing_by_charging_for_later()
    {
        var day = Day([100, 250], Unit("base", 150, 10), Unit("peak", 200, 100), Store("store", 40, 100)) with { Lookahead = 1 };
        var kept = day.ClearedBy("auction")[..1];

        Assert.Equal((-40, 0), (kept[0].Energy[2], TotalLost(day, kept)));
    }

    private static Horizon Hull(Horizon day) => day.Select(market => market with { Settings = market.Settings with { Pricing = PricingRule.ConvexHull } });

    private static double TotalLost(Horizon day, Clearing[] cleared) => new LostOpportunity(day, cleared, new(day, cleared)) is var lost ? lost.ByBid.Sum() + lost.Network : 0;

    /// <summary>On a triangle of equal lines, whose first two never bind, with demand at the last bus.</summary>
    private static double WelfareOfMixtures(Horizon day)
    {
        using LinearProgram program = new(LpEngine.PlainGlop);
        var (welfare, hours, bids, periods) = (new LinearExpression(), day.PeriodLength.Hours, day.Periods[0].Bids, day.Periods.Length);
        var balance = Array.ConvertAll(day.Periods, _ => program.AddEqual(new LinearExpression(), 0));
        var reserve = Array.ConvertAll(day.Periods, market => program.AddEqual(new LinearExpression(), market.RequiredUp));
        var line = Array.ConvertAll(day.Periods, market => program.AddRow(new LinearExpression(), -market.Grid.Branches[2].Capacity, market.Grid.Branches[2].Capacity));
        foreach (var (index, terms) in bids.Select(bid => bid.Unit).Index())
        {
            var shares = program.AddEqual(new LinearExpression(), 1);
            for (int pattern = terms is null ? (1 << periods) - 1 : 0; pattern < 1 << periods; pattern++)
            {
                var (share, before) = (program.AddVariable(), new LinearExpression());
                shares.Add(share);
                for (int period = 0; period < periods; period++)
                {
                    var (bid, on, starts) = (day.Periods[period].Bids[index], pattern >> period & 1, (pattern & ~(pattern << 1)) >> period & 1);
                    var (energy, up) = (program.AddVariable(), program.AddVariable());
                    var above = energy - on * (terms?.MinOutput ?? 0) * share;
                    program.AddAtLeast(above, 0);
                    program.AddAtMost(energy + up - on * bid.Quantity * share, 0);
                    program.AddAtMost(up - bid.ReserveUp * share, 0);
                    if (terms is not null)
                    {
                        program.AddAtMost(above + up - before - terms.RampUp * hours * share, 0);
                        program.AddAtMost(before - above - terms.RampDown * hours * share, 0);
                        welfare.Add(share, -on * terms.NoLoadCost * hours - starts * terms.StartCosts[0].Cost);
                    }

                    before = above;
                    welfare.Add(energy, -bid.Sign * bid.Price * hours).Add(up, -bid.ReserveUpPrice * hours);
                    balance[period].Add(energy, bid.Sign);
                    reserve[period].Add(up);
                    line[period].Add(energy, (2 - bid.Bus) / 3.0);
                }
            }
        }

        return program.Maximize(welfare).Objective;
    }
}
