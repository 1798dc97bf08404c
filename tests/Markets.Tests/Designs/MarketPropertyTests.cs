using MathNet.Numerics.LinearAlgebra;
using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

/// <summary>What must hold on every market, checked from the bids and the clearing alone.</summary>
public class MarketPropertyTests
{
    private const double Tolerance = 1e-6;
    private const int Seeds = 60;

    public static TheoryData<string> Designs => [.. SevenDesigns];

    [Theory]
    [MemberData(nameof(Designs))]
    public void Schedules_keep_their_limits_and_energy_balances_at_every_bus(string design) => ForAll(design, (market, clearing, what) =>
    {
        double[] net = new double[market.Grid.Buses.Count];
        foreach (var (index, bid) in market.Bids.Index())
        {
            var (q, up, down) = (clearing.Energy[index], clearing.ReserveUp[index], clearing.ReserveDown[index]);
            double[] slacks = [up, down, bid.ReserveUp - up, bid.ReserveDown - down, bid.Quantity - q - up, q - down - Math.Min(bid.MustRun, bid.Quantity)];
            Assert.True(slacks.Min() > -Tolerance, $"{bid.Id}, {what}");
            net[bid.Bus] += bid.IsProducer ? q : -q;
        }

        foreach (var (branch, flow) in market.Grid.Branches.Zip(clearing.Flows))
        {
            Assert.True(Math.Abs(flow) < branch.Capacity + Tolerance, what);
            net[branch.From] -= flow;
            net[branch.To] += flow;
        }

        AssertNear(new double[net.Length], net, Tolerance, what);
    });

    [Fact]
    public void Flows_are_angle_differences_over_reactances() => ForAll("co-optimized", (market, clearing, what) =>
    {
        var branches = market.Grid.Branches;
        if (branches.Count > 0)
        {
            var incidence = Matrix<double>.Build.Dense(branches.Count, market.Grid.Buses.Count, (line, bus) => bus == branches[line].From ? 1 : bus == branches[line].To ? -1 : 0);
            var drops = Vector<double>.Build.Dense(branches.Count, line => branches[line].Reactance * clearing.Flows[line]);
            var angles = (incidence.TransposeThisAndMultiply(incidence) + 1e-9 * Matrix<double>.Build.DenseIdentity(incidence.ColumnCount)).Solve(drops * incidence);
            AssertNear([.. drops], [.. incidence * angles], 1e-5, what);
        }
    });

    [Theory]
    [InlineData("sequential", true, false)]
    [InlineData("co-optimized", true, false)]
    [InlineData("light-robust-fixed", true, false)]
    [InlineData("light-robust-variable", false, true)]
    [InlineData("light-robust-combined", true, true)]
    public void Reserve_meets_the_requirement_and_the_farms_ranges(string design, bool hasRequirement, bool followsRanges) => ForAll(design, (market, clearing, what) =>
    {
        var details = clearing.Details?.Invoke() ?? [];
        double Read(string key) => (double?)details[key] ?? 0;
        double headroom = Farms(market, clearing).Sum(farm => farm.Bid.Quantity + farm.Bid.RangeUp - farm.Used);
        AssertNear(
            [(hasRequirement ? market.RequiredUp : 0) + (followsRanges ? Read("exposure") : 0), (hasRequirement ? market.RequiredDown : 0) + (followsRanges ? headroom : 0)],
            [clearing.ReserveUp.Sum() + Read("reserve_up_shortfall"), clearing.ReserveDown.Sum() + Read("reserve_down_shortfall")],
            Tolerance,
            what);
    });

    [Theory]
    [InlineData("light-robust")]
    [InlineData("light-robust-fixed")]
    [InlineData("light-robust-variable")]
    [InlineData("light-robust-combined")]
    public void Light_robust_keeps_its_welfare_bound_and_covers_its_exposure(string design) => ForAll(design, (market, clearing, what) =>
    {
        double exposure = Farms(market, clearing).Sum(farm => Math.Max(farm.Used - (farm.Bid.Quantity - farm.Bid.RangeDown), 0));
        Assert.True(exposure < clearing.Detail("exposure") + Tolerance, what);
        double nominal = clearing.Detail("nominal_welfare");

        // The accounts leave out a shortfall, and value a sloped demand exactly rather than by its steps.
        if (market.Settings.ReserveShortfallPrice is null && nominal != 0 && market.Bids.All(bid => bid.Slope == 0))
        {
            Assert.InRange(new ClearingAccounts(market, clearing).Welfare, nominal - clearing.Detail("rho") * Math.Abs(nominal) - 1e-4, nominal + 1e-4);
        }
    });

    // With the lines' rents, this is strong duality, so it also proves the schedule optimal.
    [Theory]
    [InlineData("auction")]
    [InlineData("co-optimized")]
    [InlineData("light-robust")]
    [InlineData("light-robust-fixed")]
    public void At_the_prices_nobody_would_rather_do_anything_else(string design) => ForAll(design, (market, clearing, what) =>
    {
        bool hasReserve = design is "co-optimized" or "light-robust-fixed";
        foreach (var (index, bid) in market.Bids.Index())
        {
            var (q, up, down) = (clearing.Energy[index], clearing.ReserveUp[index], clearing.ReserveDown[index]);
            var (upMargin, downMargin) = (clearing.ReserveUpPrice - bid.ReserveUpPrice, clearing.ReserveDownPrice - bid.ReserveDownPrice);
            var (mostUp, mostDown) = (hasReserve && market.RequiredUp > 0 ? bid.ReserveUp : 0, hasReserve && market.RequiredDown > 0 ? bid.ReserveDown : 0);
            double least = Math.Min(bid.MustRun, bid.Quantity);
            double most = bid.Kind == ParticipantKind.Wind && design.StartsWith("light", StringComparison.Ordinal) ? Math.Max(q + up, bid.Quantity - bid.RangeDown) : bid.Quantity;
            var curve = bid.Curve();
            double EnergyProfit(double energy)
            {
                if (bid.Slope > 0)
                {
                    return energy * (bid.Price - bid.Slope * energy / 2 - clearing.EnergyPrices[bid.Bus]);
                }

                double profit = 0;
                foreach (var (width, price) in curve)
                {
                    profit += Math.Clamp(energy, 0, width) * (clearing.EnergyPrices[bid.Bus] - price);
                    energy -= width;
                }

                return bid.IsProducer ? profit : -profit;
            }

            double end = 0;
            double[] corners = [least, most, least + mostDown, most - mostUp, bid.Slope > 0 ? (bid.Price - clearing.EnergyPrices[bid.Bus]) / bid.Slope : 0, .. curve.Select(step => end += step.Quantity)];
            double best = corners.Select(corner => Math.Max(Math.Min(corner, most), least)).Max(energy => EnergyProfit(energy)
                + Math.Max(upMargin, 0) * Math.Min(mostUp, most - energy) + Math.Max(downMargin, 0) * Math.Min(mostDown, energy - least));
            Assert.True(EnergyProfit(q) + upMargin * up + downMargin * down > best - 1e-3, $"{bid.Id}, {what}");
        }

        double rent = market.Grid.Branches.Zip(clearing.Flows).Sum(line => line.Second * (clearing.EnergyPrices[line.First.To] - clearing.EnergyPrices[line.First.From]));
        Assert.True(rent > -1e-3, what);
    });

    [Theory]
    [MemberData(nameof(Designs))]
    public void Participants_that_differ_only_in_their_ids_get_the_same(string design)
    {
        int pairs = 0;
        ForAll(design, (market, clearing, what) =>
        {
            for (int bid = 1; bid < market.Bids.Count; bid++)
            {
                if (market.Bids[bid] with { Id = market.Bids[bid - 1].Id } == market.Bids[bid - 1])
                {
                    pairs++;
                    double[] Of(int index) => [clearing.Energy[index], clearing.ReserveUp[index], clearing.ReserveDown[index]];
                    AssertNear(Of(bid - 1), Of(bid), Tolerance, $"p{bid}, {what}");
                }
            }
        });
        Assert.True(pairs > 20);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void The_order_of_bids_changes_nothing(string design) => ForAll(design, (market, clearing, what) =>
    {
        var reversed = (market with { Bids = [.. market.Bids.Reverse()] }).ClearedBy(design);
        AssertNear(
            [.. clearing.Energy, .. clearing.ReserveUp, .. clearing.ReserveDown, .. clearing.EnergyPrices, clearing.ReserveUpPrice, clearing.ReserveDownPrice],
            [.. reversed.Energy.Reverse(), .. reversed.ReserveUp.Reverse(), .. reversed.ReserveDown.Reverse(), .. reversed.EnergyPrices, reversed.ReserveUpPrice, reversed.ReserveDownPrice],
            1e-5,
            what);
    }, withTies: design is "auction" or "sequential" or "light-robust", withNetworks: false);

    [Theory]
    [InlineData("auction")]
    [InlineData("sequential")]
    [InlineData("light-robust")]
    public void A_ring_of_unlimited_lines_clears_like_one_node(string design) => ForAll(design, (market, clearing, what) =>
    {
        const double Unlimited = double.PositiveInfinity;
        var spread = market with { Bids = [.. market.Bids.Select((bid, index) => bid.At(index % 3))] };
        var ring = spread.On(3, (0, 1, 0.1, Unlimited), (1, 2, 0.2, Unlimited), (2, 0, 0.3, Unlimited)).ClearedBy(design);
        AssertNear([.. clearing.Energy, .. clearing.ReserveUp, clearing.EnergyPrices[0]], [.. ring.Energy, .. ring.ReserveUp, ring.EnergyPrices[2]], 1e-5, what);
    }, withNetworks: false);

    private static IEnumerable<(Bid Bid, double Used)> Farms(MarketHour market, Clearing clearing) => market.Bids.Index()
        .Where(entry => entry.Item.Kind == ParticipantKind.Wind)
        .Select(entry => (entry.Item, clearing.Energy[entry.Index] + clearing.ReserveUp[entry.Index]));

    private static void ForAll(string design, Action<MarketHour, Clearing, string> check, bool withTies = true, bool withNetworks = true)
    {
        int cleared = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            using var clearer = Fast(design);
            foreach (var (hour, market) in new RandomHours(seed, coarse: withTies && seed % 4 > 0, network: withNetworks && seed % 3 == 0).Take(8).Index())
            {
                if (clearer.TryClear(market) is { } clearing)
                {
                    cleared++;
                    check(market, clearing, $"seed {seed}, hour {hour}");
                }
            }
        }

        Assert.InRange(cleared, 2 * Seeds, 8 * Seeds);
    }
}
