using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments.Roles;
using Windfall.Markets.Formulations;
using Windfall.Markets.Formulations.Offering;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

/// <summary>The merit order, its columns, the warm simplex and remembered bases against a fresh OR-Tools model for every market.</summary>
public class FastPathTests
{
    private const int Seeds = 25;

    public static IEnumerable<object[]> DesignsAndGrids => SevenDesigns.SelectMany(design => new object[][] { [design, false], [design, true] });

    [Theory]
    [MemberData(nameof(DesignsAndGrids))]
    public void Where_the_optimum_is_unique_every_figure_is_the_same(string design, bool network) =>
        Compare(design, coarse: false, network, (market, plain, fast, what) =>
        {
            AssertSameOptimum(market, plain, fast, what);
            AssertSameSchedule(plain, fast, what);
            AssertSamePrices(plain, fast, what);
            AssertNear(plain.Flows, fast.Flows, 1e-5, what);
        });

    [Theory]
    [InlineData("auction")]
    [InlineData("sequential")]
    [InlineData("light-robust")]
    public void The_merit_order_breaks_ties_and_picks_prices_as_the_solver_path_does(string design) =>
        Compare(design, coarse: true, network: false, (market, plain, fast, what) =>
        {
            AssertSameOptimum(market, plain, fast, what);
            AssertSameSchedule(plain, fast, what);
            AssertSamePrices(plain, fast, what);
        });

    // Unequal offers can tie too, such as two buses, or a dearer unit with cheaper reserve. The schedule is then not unique.
    [Theory]
    [InlineData("auction", true)]
    [InlineData("co-optimized", false)]
    [InlineData("co-optimized", true)]
    [InlineData("light-robust", true)]
    [InlineData("light-robust-fixed", false)]
    [InlineData("light-robust-fixed", true)]
    [InlineData("light-robust-variable", false)]
    [InlineData("light-robust-variable", true)]
    [InlineData("light-robust-combined", false)]
    [InlineData("light-robust-combined", true)]
    public void With_ties_the_optimum_is_the_same_and_so_are_prices_unless_another_schedule_is_frozen(string design, bool network) =>
        Compare(design, coarse: true, network, (market, plain, fast, what) =>
        {
            AssertSameOptimum(market, plain, fast, what);
            if (PricesMustAgree(design, plain, fast))
            {
                AssertSamePrices(plain, fast, what);
            }
        });

    [Theory]
    [MemberData(nameof(DesignsAndGrids))]
    public void After_many_scenarios_of_one_hour_a_clearer_still_gives_what_a_fresh_one_does(string design, bool network)
    {
        const int Learning = 300, Compared = 10;
        int cleared = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            bool coarse = seed % 2 == 0;
            using var kept = Fast(design);
            foreach (var (scenario, market) in new RandomHours(seed, coarse, network).Scenarios(Learning + Compared).Index())
            {
                var fast = kept.TryClear(market);
                if (fast is null && scenario == 0)
                {
                    break;
                }

                if (scenario < Learning)
                {
                    continue;
                }

                using var fresh = Plain(design);
                var (plain, what) = (fresh.TryClear(market), $"seed {seed}, scenario {scenario}");
                Assert.True(plain is null == fast is null, what);

                // With ties on a network, the auction's schedule is not unique, and so neither is the reserve bought after it.
                if (plain is not null && !(coarse && network && design == "sequential"))
                {
                    cleared++;
                    AssertSameOptimum(market, plain, fast, what);
                    if (!coarse)
                    {
                        AssertSameSchedule(plain, fast, what);
                    }

                    // Tied farms are frozen as the solver left them, which shows in the price where they sell reserve.
                    bool farmsSellReserve = market.Bids.Any(bid => bid.Kind == ParticipantKind.Wind && bid.ReserveUp + bid.ReserveDown > 0);
                    if (!coarse || (PricesMustAgree(design, plain, fast) && !(farmsSellReserve && design == "light-robust-variable")))
                    {
                        AssertSamePrices(plain, fast, what);
                    }
                }
            }
        }

        Assert.InRange(cleared, Seeds, Compared * Seeds);
    }

    [Theory]
    [InlineData("auction", true)]
    [InlineData("auction", false)]
    [InlineData("light-robust", true)]
    [InlineData("light-robust", false)]
    public void A_tile_has_the_very_bits_of_its_scenarios_cleared_in_turn(string design, bool coarse)
    {
        var (pool, tiles) = (new ColumnPool(), 0);
        for (int seed = 0; seed < 4 * Seeds; seed++)
        {
            var random = new Random(seed);
            using var clearer = Fast(design);
            foreach (var market in new RandomHours(seed, coarse).Take(3))
            {
                pool.Reset(random.Next(1, 40));
                Column Around(double value, Func<int, double> most) => new([.. Enumerable.Range(0, ColumnPool.Padded(pool.Count))
                    .Select(at => at < pool.Count ? Math.Clamp(value + (coarse ? 10 * random.Next(-3, 4) : 60 * random.NextDouble() - 30), 0, most(at)) : -1e6)]);
                VaryingFarm[] farms =
                [
                    .. from entry in market.Bids.Index()
                       where entry.Item.Kind == ParticipantKind.Wind && random.Next(4) > 0
                       let quantity = random.Next(2) == 0 ? entry.Item.Quantity : Around(entry.Item.Quantity, _ => 200)
                       select new VaryingFarm(entry.Index, quantity, Around(entry.Item.RangeDown, at => quantity[at])),
                ];

                var tile = ((HorizonClearer)clearer).TryClear(market, farms, pool);
                var each = Enumerable.Range(0, pool.Count).Select(scenario => clearer.TryClear(Scenario(market, farms, scenario))).ToList();
                Assert.Equal(each.Contains(null) || market.Bids.Any(bid => bid.Slope > 0), tile is null);
                if (tile is not null)
                {
                    tiles++;
                    AssertColumn(each.Select(one => one.EnergyPrices[0]), tile.Price);
                    Assert.All(tile.Energy, (column, bid) => AssertColumn(each.Select(one => one.Energy[bid]), column));
                    Assert.Equal(each.SelectMany(one => one.Warnings).ToHashSet(), tile.Warnings.ToHashSet());
                }
            }
        }

        Assert.InRange(tiles, 8 * Seeds, 12 * Seeds);
    }

    [Theory]
    [InlineData("auction")]
    [InlineData("co-optimized")]
    public void A_network_large_enough_to_start_without_or_tools_clears_the_same(string design)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            const int Buses = 100;
            var random = new Random(seed);
            Bid[] bids = [.. Enumerable.Range(0, 12).SelectMany(part => new RandomHours(100 * seed + part, coarse: false).Take(1).Single().Bids).Where(bid => bid.Slope == 0)
                .Concat(Enumerable.Range(0, 120).Select(_ => Unit("", 20 * random.NextDouble(), 60 * random.NextDouble()).Up(5, random.NextDouble())))
                .Select((bid, index) => bid with { Id = $"p{index}", Bus = random.Next(Buses), MustRun = 0 })];
            var market = Market(bids).Requiring(150, 100).On(Buses, [.. Enumerable.Range(1, 3 * Buses / 2)
                .Select(line => (line % Buses, line < Buses ? random.Next(line) : (line + random.Next(1, Buses)) % Buses, 0.05 + random.NextDouble(), 30 + 150 * random.NextDouble()))]);
            using (MarketModel model = new(Horizon.Of(market), ReserveHolders.Producers))
            {
                model.MaximizeWelfare();
                Assert.Equal(0, model.Program.NativeSolves);
            }

            using var fresh = Plain(design);
            var (plain, fast) = (fresh.Clear(market), market.ClearedBy(design));
            Assert.True(plain.EnergyPrices.Distinct().Count() > 10, "The lines do not bind.");
            AssertSameSchedule(plain, fast, $"seed {seed}");
            AssertSamePrices(plain, fast, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData("auction", false)]
    [InlineData("co-optimized", false)]
    [InlineData("co-optimized", true)]
    public void A_markup_that_is_said_to_change_nothing_changes_nothing(string design, bool coarse)
    {
        int spared = 0;
        for (int seed = 0; seed < 4 * Seeds; seed++)
        {
            var market = new RandomHours(seed, coarse, network: seed % 4 > 0).Take(1).Single();
            using var clearer = Plain(design);
            var before = clearer.TryClear(market);
            foreach (var (index, markup) in from index in Enumerable.Range(0, before is null ? 0 : market.Bids.Count) from markup in (int[])[-12, -3, 10] select (index, markup))
            {
                Bid[] bids = [.. market.Bids];
                bids[index] = bids[index] with { Price = bids[index].Price + markup, Steps = bids[index].Steps?.Cheapest(bids[index].Quantity, price => price + markup) };
                if (Extensions.None.FindDesign(design).PricedOutOffersAreIdle && UnchangedClearing.Holds(market, before, market with { Bids = bids }, [index]))
                {
                    spared++;
                    var (after, what) = (clearer.Clear(market with { Bids = bids }), $"seed {seed}, bid {index}, markup {markup}");
                    AssertSameOptimum(market with { Bids = bids }, after, before, what);
                    AssertSamePrices(after, before, what);
                    if (!coarse)
                    {
                        AssertSameSchedule(after, before, what);
                    }
                }
            }
        }

        Assert.InRange(spared, 4 * Seeds, int.MaxValue);
    }

    [Fact]
    public void A_network_is_not_cleared_by_columns()
    {
        using var clearer = Fast("auction");
        var pool = new ColumnPool();
        pool.Reset(4);
        Assert.Null(((HorizonClearer)clearer).TryClear(Market(Farm("w", 10, 5), Load("d", 5).At(1)).On(2, (0, 1, 0.1, 3)), [], pool));
    }

    private static bool PricesMustAgree(string design, Clearing plain, Clearing fast) => !design.StartsWith("light-robust", StringComparison.Ordinal)
        || Quantities(plain).Zip(Quantities(fast)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-5);

    private static double[] Quantities(Clearing clearing) => [.. clearing.Energy, .. clearing.ReserveUp, .. clearing.ReserveDown];

    private static MarketHour Scenario(MarketHour market, VaryingFarm[] farms, int scenario)
    {
        Bid[] bids = [.. market.Bids];
        foreach (var farm in farms)
        {
            bids[farm.Index] = bids[farm.Index] with { Quantity = farm.Quantity[scenario], RangeDown = farm.RangeDown[scenario] };
        }

        return market with { Bids = bids };
    }

    private static void AssertColumn(IEnumerable<double> expected, Column column)
    {
        long[] bits = [.. expected.Select(BitConverter.DoubleToInt64Bits)];
        Assert.Equal(bits, bits.Select((_, scenario) => BitConverter.DoubleToInt64Bits(column[scenario])));
        Assert.Equal(bits.Distinct().Count() == 1, column.IsConstant);
    }

    private static void Compare(string design, bool coarse, bool network, Action<MarketHour, Clearing, Clearing, string> compare)
    {
        int cleared = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            using var kept = Fast(design);
            foreach (var (hour, market) in new RandomHours(seed, coarse, network).Take(10).Index())
            {
                using var fresh = Plain(design);
                var (plain, fast) = (fresh.TryClear(market), kept.TryClear(market));
                Assert.True(plain is null == fast is null, $"seed {seed}, hour {hour}");
                if (plain is not null)
                {
                    cleared++;
                    compare(market, plain, fast, $"seed {seed}, hour {hour}");
                }
            }
        }

        Assert.InRange(cleared, 2 * Seeds, 10 * Seeds);
    }

    private static void AssertSameOptimum(MarketHour market, Clearing plain, Clearing fast, string what)
    {
        double[] Figures(Clearing clearing)
        {
            var details = clearing.Details?.Invoke() ?? [];
            double Read(string key) => (double?)details[key] ?? 0;
            double missed = (Read("reserve_up_shortfall") + Read("reserve_down_shortfall")) * (market.Settings.ReserveShortfallPrice ?? 0);
            double goal = details.ContainsKey("anticipated_activation_cost") ? Read("anticipated_activation_cost") : Read("exposure");
            return [new ClearingAccounts(market, clearing).Welfare - missed, Read("nominal_welfare"), Read("rho"), Read("rho_max"), goal];
        }

        AssertNear(Figures(plain), Figures(fast), 1e-4, what);
        Assert.Equal(plain.Warnings.Where(warning => warning.Contains("rho")), fast.Warnings.Where(warning => warning.Contains("rho")));
    }

    private static void AssertSameSchedule(Clearing plain, Clearing fast, string what) =>
        AssertNear(Quantities(plain), Quantities(fast), 1e-5, $"schedule, {what}");

    private static void AssertSamePrices(Clearing plain, Clearing fast, string what) =>
        AssertNear([.. plain.EnergyPrices, plain.ReserveUpPrice, plain.ReserveDownPrice], [.. fast.EnergyPrices, fast.ReserveUpPrice, fast.ReserveDownPrice], 1e-5, $"prices, {what}");
}
