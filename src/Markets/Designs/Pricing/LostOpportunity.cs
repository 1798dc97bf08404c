namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// The most that each could earn on its own at a horizon's prices, less what it earns, in money over the kept periods.
/// Where the market looked ahead, a store must still leave the level that it left.
/// </summary>
internal sealed class LostOpportunity
{
    private readonly Horizon _horizon;
    private readonly Clearing[] _kept;
    private readonly HorizonAccounts _accounts;
    private readonly double[] _prices;

    /// <param name="kept">The clearings of its periods, without the lookahead.</param>
    public LostOpportunity(Horizon horizon, Clearing[] kept, HorizonAccounts accounts)
    {
        var markets = horizon.Periods.Zip(kept, (market, clearing) => Products.Only(
            market, clearing.ReserveUpPrice != 0 || clearing.ReserveUp.Any(held => held > 0), clearing.ReserveDownPrice != 0 || clearing.ReserveDown.Any(held => held > 0))).ToArray();
        if (horizon.Lookahead > 0 && kept[^1].Levels is { } levels)
        {
            markets[^1] = markets[^1] with
            {
                Bids = [.. markets[^1].Bids.Select((bid, index) => bid.Store is { } store ? bid with { Store = store with { FinalLevel = Math.Max(levels[index] - Schedule.Noise, 0) } } : bid)],
            };
        }

        (_horizon, _kept, _accounts, _prices) = (horizon with { Periods = markets, Lookahead = 0 }, kept, accounts, Products.PricesOf(kept));
        ByBid = new double[markets[0].Bids.Count];
        foreach (int[] family in SelfScheduler.Families(markets[0].Bids))
        {
            if (markets[0].Bids[family[0]].Block is null)
            {
                ByBid[family[0]] = OfOne(family[0]);
            }
            else
            {
                ShareAmong(family);
            }
        }

        Network = OfNetwork();
    }

    public double[] ByBid { get; }

    /// <summary>The most congestion rent that the lines could earn, less what they do.</summary>
    public double Network { get; }

    private double Hours => _horizon.PeriodLength.Hours;

    /// <summary>Whether a block has a ratio of 0 although it would gain at these prices.</summary>
    public bool IsParadoxicallyRejected(int block) => RatioOf(block) == 0 && Beyond(GainInFull(block), 0) > 0;

    /// <summary>What is not rounding error of the difference.</summary>
    private static double Beyond(double most, double earned) => most - earned > 1e-5 + 1e-9 * Math.Abs(most) ? most - earned : 0;

    private double RatioOf(int block) => _kept[0].Horizon!.Ratios![block];

    private double GainInFull(int block) =>
        Hours * _horizon.Periods.Zip(_kept, (market, clearing) => market.Bids[block] is var bid ? bid.Sign * bid.Quantity * (clearing.EnergyPrices[bid.Bus] - bid.Price) : 0).Sum();

    private double OfOne(int index)
    {
        var (bid, earned) = (_horizon.Periods[0].Bids[index], _accounts.Surplus(index));
        if (bid.Store is null && bid.Unit?.StartCosts.Any(start => start.Cost < 0) != true)
        {
            // Whatever links a unit's periods can only cost it, so most need no solver.
            double unlinked = Beyond(Hours * _horizon.Periods.Zip(_kept, (market, clearing) => PeriodProfit.Most(market.Bids[index], clearing)).Sum(), earned);
            if (unlinked == 0 || bid.Unit is null)
            {
                return unlinked;
            }
        }

        using var own = new SelfScheduler(_horizon, [index]);
        return Beyond(Hours * own.Best(_prices).Profit(_prices), earned);
    }

    /// <summary>Blocks that parents or a group connect lose an opportunity together. It goes to those who would gain, in proportion.</summary>
    private void ShareAmong(int[] family)
    {
        using var own = family.Length > 1 ? new SelfScheduler(_horizon, family) : null;
        double[] best = own?.Best(_prices).Ratios ?? [GainInFull(family[0]) > 0 ? 1 : 0];
        double[] gains = [.. family.Select((block, member) => (best[member] - RatioOf(block)) * GainInFull(block))];
        double net = Beyond(gains.Sum(), 0), gross = gains.Sum(gain => Math.Max(gain, 0));
        foreach (var (block, gain) in family.Zip(gains))
        {
            ByBid[block] = net > 0 && gain > 0 ? gain * (net / gross) : 0;
        }
    }

    private double OfNetwork() => _horizon.Periods.Zip(_kept, OfNetwork).Sum();

    private double OfNetwork(MarketHour market, Clearing clearing)
    {
        var branches = market.Grid.Branches;
        double[] spreads =
            [.. branches.Select(branch => Schedule.Tidy(clearing.EnergyPrices[branch.To] - clearing.EnergyPrices[branch.From]))];
        if (Array.TrueForAll(spreads, spread => spread == 0))
        {
            return 0;
        }

        // An unlimited line carries no more than there is, or any difference in price would be worth without end.
        using var program = new LinearProgram();
        var network = new DcNetwork(program, market.Grid);
        double all = Math.Max(market.Bids.Sum(bid => bid.Quantity), clearing.Flows.Max(Math.Abs));
        double Bounded(double capacity) => double.IsFinite(capacity) ? capacity : all;
        foreach (var (flow, branch) in network.Flows.Zip(branches))
        {
            flow.SetBounds(-Bounded(branch.CapacityBack), Bounded(branch.Capacity));
        }

        var rent = Linear.Sum(network.Flows.Zip(spreads, (flow, spread) => spread * flow));
        double earned = spreads.Zip(clearing.Flows, (spread, flow) => spread * flow).Sum();
        return Beyond(Hours * program.Maximize(rent).Objective, Hours * earned);
    }
}
