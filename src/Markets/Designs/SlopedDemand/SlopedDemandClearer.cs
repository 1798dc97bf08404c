namespace Windfall.Markets.Designs.SlopedDemand;

/// <summary>
/// Lets a design that knows only steps clear a sloped demand on its curve. It clears again and again, with ever narrower
/// steps where demand ends. Steps of a fixed width would hide the market power of whoever is smaller than one of them.
/// </summary>
internal sealed class SlopedDemandClearer(HorizonClearer stepped) : HorizonClearer
{
    private const int MostRounds = 100;

    protected override IDisposable? Inner => stepped;

    public override Clearing[] Clear(Horizon horizon)
    {
        if (!Array.Exists(horizon.Periods, HasSlope))
        {
            return stepped.Clear(horizon);
        }

        var curves = Array.ConvertAll(horizon.Periods, market => market.Bids.Select(bid => bid.Slope > 0 ? new DemandSteps(bid) : null).ToArray());
        for (int round = 0; round < MostRounds; round++)
        {
            var clearings = stepped.Clear(horizon with { Periods = [.. horizon.Periods.Zip(curves, InSteps)] });
            if (!horizon.Periods.Select((market, period) => Refine(market, curves[period], clearings[period])).ToList().Contains(true))
            {
                return clearings;
            }
        }

        throw new ClearingException("the search along a sloped demand did not settle; look for prices or quantities of extreme size");
    }

    public override ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool) =>
        HasSlope(market) ? null : stepped.TryClear(market, farms, pool);

    private static MarketHour InSteps(MarketHour market, DemandSteps?[] curves)
    {
        bool hasChoices = market.Bids.Any(bid => bid.Unit is { IsCommitted: true } || bid.Block is not null);
        return market with { Bids = [.. market.Bids.Zip(curves, (bid, curve) => (hasChoices ? curve?.SteppedFromAbove() : curve?.Stepped()) ?? bid)] };
    }

    /// <returns>Whether any step was narrowed.</returns>
    private static bool Refine(MarketHour market, DemandSteps?[] curves, Clearing clearing)
    {
        bool refined = false;
        foreach (var (index, curve) in curves.Index())
        {
            if (curve is not null)
            {
                refined |= curve.Refine(clearing.Energy[index], clearing.EnergyPrices[market.Bids[index].Bus]);
                refined = clearing.Yardsticks.Aggregate(refined, (any, energy) => curve.Refine(energy[index], null) || any);
            }
        }

        return refined;
    }

    private static bool HasSlope(MarketHour market)
    {
        foreach (var bid in market.Bids.Span())
        {
            if (bid.Slope > 0)
            {
                return true;
            }
        }

        return false;
    }
}
