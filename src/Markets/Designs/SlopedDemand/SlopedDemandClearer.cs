using Windfall.Markets.Bids;
using Windfall.Markets.Columns;

namespace Windfall.Markets.Designs.SlopedDemand;

/// <summary>
/// Lets a design that knows only steps clear a sloped demand on its curve. It clears again and again, with ever narrower
/// steps where demand ends. Steps of a fixed width would hide the market power of whoever is smaller than one of them.
/// </summary>
internal sealed class SlopedDemandClearer(IMarketClearer stepped) : IMarketClearer, IColumnClearer
{
    private const int MostRounds = 100;

    public Clearing Clear(MarketHour market)
    {
        if (!HasSlope(market))
        {
            return stepped.Clear(market);
        }

        var curves = market.Bids.Select(bid => bid.Slope > 0 ? new DemandSteps(bid) : null).ToArray();
        for (int round = 0; round < MostRounds; round++)
        {
            var clearing = stepped.Clear(market with { Bids = [.. market.Bids.Zip(curves, (bid, curve) => curve?.Stepped() ?? bid)] });
            bool refined = false;
            foreach (var (index, curve) in curves.Index())
            {
                refined |= curve?.Refine(clearing.Energy[index], clearing.EnergyPrices[market.Bids[index].Bus]) == true;
                foreach (double[] energy in curve is null ? [] : clearing.Yardsticks)
                {
                    refined |= curve!.Refine(energy[index], null);
                }
            }

            if (!refined)
            {
                return clearing;
            }
        }

        throw new ClearingException("the search along a sloped demand did not settle; look for prices or quantities of extreme size");
    }

    public ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool) =>
        HasSlope(market) ? null : (stepped as IColumnClearer)?.TryClear(market, farms, pool);

    public void Dispose() => stepped.Dispose();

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
