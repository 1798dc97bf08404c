namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>What an auction of energy would let a firm do in one period.</summary>
/// <param name="Plans">The real market has to say which is best.</param>
/// <param name="GainBound">No offers gain more in the day-ahead market, against those that stand. Null unless that is proven.</param>
internal sealed record PeriodPlans(FirmsMarket Market, OfferPlan[] Plans, double? GainBound);

/// <summary>Picks the models that fit a period's market, and says what they prove.</summary>
/// <param name="offered">With everybody's bids as they stand.</param>
internal sealed class PeriodPlanner(PreparedCase prepared, Player firm, MarketHour offered, CancellationToken cancellation)
{
    /// <summary>Beyond this many buses, a proof would take minutes.</summary>
    private const int MostBusesOfProof = 40;

    private readonly double _cap = offered.Settings.PriceCap ?? double.PositiveInfinity;

    /// <summary>A rough estimate of the microseconds of a plan.</summary>
    public static double WorkOf(MarketHour market) =>
        20.0 * market.Bids.Count + (market.Grid.Buses.Count == 1 ? 0 : 20_000 + 2000.0 * market.Grid.Buses.Count);

    /// <param name="isWholeMarket">Whether the auction is the study's whole day-ahead market, so that a proof is of use.</param>
    public PeriodPlans Plan(RandomStream random, bool isWholeMarket)
    {
        var market = new FirmsMarket(prepared, firm, offered, demandTop: _cap);
        var found = Search(market, random, isWholeMarket && offered.Grid.Buses.Count <= MostBusesOfProof);
        double? bound = isWholeMarket && IsCovered(market) ? found.Bound + ErrorOfSteps(market) : null;
        return new(market, found.Plans, bound is null ? null : (bound - StandingProfit(market)) * offered.PeriodLength.Hours);
    }

    private BestPlans Search(FirmsMarket market, RandomStream random, bool proves)
    {
        if (offered.Grid.Buses.Count == 1)
        {
            return OneNodePlan.Find(market);
        }

        if (ShiftFactors.Of(offered.Grid) is not { } factors)
        {
            return new([], null);
        }

        var withinCap = new NetworkPlan(market, factors, cancellation);
        if (double.IsInfinity(_cap) || IsRadial(factors))
        {
            return withinCap.Find(random, proves);
        }

        // Around a loop, a price that the cap would cut still moves the others.
        var uncut = new NetworkPlan(new(prepared, firm, offered, demandTop: double.PositiveInfinity), factors, cancellation);
        var (plans, bound) = uncut.Find(random, proves);
        bool readsPrices = !market.IsPayAsBid || market.Contracts.Length > 0;
        bool mayShed = bound is not null && readsPrices && uncut.MayShed();
        bool meetsCap = mayShed || Array.Exists(plans, plan => plan.Prices.Max() >= _cap);
        return new([.. plans, .. meetsCap ? withinCap.Find(random, proves).Plans : []], mayShed ? BoundAtCap(market, bound!.Value) : bound);
    }

    private static bool IsRadial(ShiftFactors factors) => factors.Lines == factors.Buses - factors.Islands.Length;

    /// <summary>Where load is shed, prices come from a second clearing, of which only the cap is known.</summary>
    private double? BoundAtCap(FirmsMarket market, double otherwise)
    {
        double[] injections = Array.ConvertAll(market.Members, member => member.Curve.Least + member.Curve.Steps
            .Zip(member.Costs(), (step, cost) => cost < _cap ? step.Quantity : 0).Sum());
        double atCap = market.Profit(new(injections, [.. offered.Grid.Buses.Select(_ => _cap)]));
        return market.Contracts.Length == 0 ? Math.Max(atCap, otherwise) : null;
    }

    /// <summary>Whether the models know all that the firm earns day ahead.</summary>
    private bool IsCovered(FirmsMarket market)
    {
        bool hasLoops = offered.Grid.Branches.Count > 0 && !(ShiftFactors.Of(offered.Grid) is { } factors && IsRadial(factors));
        bool isPaidToRun = (market.IsPayAsBid || prepared.Source.Settlement.MakeWhole)
            && market.Members.Any(member => member.Truth.MustRun > 0);
        bool buysOffPrice = market.Members.Any(member => !member.Truth.Sells) && (market.IsPayAsBid || (hasLoops && double.IsFinite(_cap)));
        bool slopesInLoops = hasLoops && offered.Bids.Any(bid => bid.Slope > 0);
        return !(isPaidToRun || buysOffPrice || slopesInLoops || market.BuysOthersOutput);
    }

    /// <summary>Sloped demand is planned in steps, which miss its price by up to half of one.</summary>
    private double ErrorOfSteps(FirmsMarket market)
    {
        double missed = offered.Bids.Where(bid => bid.Slope > 0).Select(bid => bid.Slope * bid.Curve()[0].Quantity / 2).DefaultIfEmpty()
            .Max();
        return missed * (market.Members.Sum(member => member.Truth.Quantity) + market.Contracts.Sum(contract => contract.Quantity ?? 0));
    }

    /// <summary>An hour, under the bids as they stand.</summary>
    private double StandingProfit(FirmsMarket market)
    {
        using var clearer = new CappedClearer(Auction.Design);
        var clearing = clearer.Clear(offered);
        var accounts = new ClearingAccounts(offered.AsClearedIn(clearing), clearing);
        double[] injections = Array.ConvertAll(market.Members, member => member.Truth.Sign * clearing.Energy[member.Participant]);
        var standing = new OfferPlan(injections, clearing.EnergyPrices);
        return market.IsPayAsBid
            ? market.Members.Sum(member => accounts.PaidAsBid(member.Participant, rebate: 0)) + market.ProfitBesideSales(standing)
            : market.Profit(standing);
    }
}
