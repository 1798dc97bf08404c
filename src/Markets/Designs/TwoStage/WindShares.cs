namespace Windfall.Markets.Designs.TwoStage;

/// <summary>
/// Wind is costed by what it delivers, so a two-stage program is indifferent to which farm is scheduled. The total is
/// shared in proportion to forecast, within each farm's limit and as far as the day-ahead flows allow.
/// </summary>
internal static class WindShares
{
    /// <param name="market">With each farm's limit as its quantity.</param>
    /// <returns>The new flows, if wind moved between buses.</returns>
    public static double[]? Apply(MarketHour market, Schedule schedule)
    {
        Farm[] farms = [.. market.Bids.Index().Where(entry => entry.Item.Kind == ParticipantKind.Wind)
            .Select(entry => new Farm(entry.Index, entry.Item.Bus, ClaimOf(entry.Item, market.ForecastOf(entry.Index), schedule.Down[entry.Index])))];
        var byBus = farms.ToLookup(farm => farm.Bus);
        bool canMove = byBus.Count > 1 && farms.Any(farm => schedule.Energy[farm.Bid] < farm.Claim.Most);
        double[]? flows = canMove ? ShareBetweenBuses(market, schedule, farms) : null;
        foreach (var neighbours in byBus)
        {
            double rate = FairShares.Rate([.. neighbours.Select(farm => farm.Claim)], neighbours.Sum(farm => schedule.Energy[farm.Bid]));
            foreach (var farm in neighbours)
            {
                schedule.Energy[farm.Bid] = Schedule.Tidy(farm.Claim.At(rate));
            }
        }

        return flows;
    }

    // A farm with no forecast takes only what the others have no room for.
    private static Claim ClaimOf(Bid farm, double forecast, double reserveDown) =>
        new(Math.Max(forecast, 1e-13 * farm.Capacity), Math.Min(farm.LeastEnergy + reserveDown, farm.Quantity), farm.Quantity);

    private static double[]? ShareBetweenBuses(MarketHour market, Schedule schedule, Farm[] farms)
    {
        using var program = new LinearProgram();
        Variable[] energy = [.. schedule.Energy.Select(scheduled => program.AddVariable(scheduled, scheduled))];
        Array.ForEach(farms, farm => energy[farm.Bid].SetBounds(farm.Claim.Least, farm.Claim.Most));
        LinearExpression[] injections = [.. market.Grid.Buses.Select(_ => new LinearExpression())];
        foreach (var (bid, amount) in market.Bids.Zip(energy))
        {
            injections[bid.Bus].Add(amount, bid.Sign);
        }

        var network = new DcNetwork(program, market.Grid);
        _ = new NodalBalance(program, injections, network);
        if (EvenShares.Raise(program, farms.Select(farm => new Stake(energy[farm.Bid], farm.Claim.Weight))) is not { } shared)
        {
            return null;
        }

        Array.ForEach(farms, farm => schedule.Energy[farm.Bid] = shared[energy[farm.Bid]]);
        return network.Read(shared);
    }

    private readonly record struct Farm(int Bid, int Bus, Claim Claim);
}
