namespace Windfall.Markets.Stages.Mitigation;

/// <summary>The pivotal-supplier test, of the whole system and of each line that is full. It follows PJM's in outline.</summary>
internal sealed class PivotalTest(ScreenedPeriod period, int suppliers)
{
    private readonly MarketHour _market = period.Market;

    /// <summary>The units of those without whom inelastic demand cannot be met.</summary>
    public IEnumerable<int> OfSystem() =>
        Failing(_ => 1, needed: _market.Bids.Sum(bid => bid.Inelastic ? bid.Quantity : 0));

    /// <summary>The relieving units of those without whom a full line cannot be held.</summary>
    /// <param name="asMade">The clearing of the offers as they were made.</param>
    public IEnumerable<int> OfLines(Clearing asMade)
    {
        foreach (double[] relief in new Relief(_market, asMade.Flows).OfEachFullLine())
        {
            double scheduled = _market.Bids.Index().Sum(bid => relief[bid.Item.Bus] * Supplied(bid.Item, asMade.Energy[bid.Index]));
            foreach (int unit in Failing(bid => relief[bid.Bus], scheduled))
            {
                yield return unit;
            }
        }
    }

    /// <summary>Demand that goes unserved relieves a line as output does.</summary>
    private static double Supplied(Bid bid, double energy)
    {
        if (bid.Sells)
        {
            return Math.Max(energy, 0);
        }

        return bid.Inelastic ? bid.Quantity - energy : 0;
    }

    /// <param name="weightOf">What each of a seller's MW counts for. A unit whose MW count for nothing does not fail.</param>
    private IEnumerable<int> Failing(Func<Bid, double> weightOf, double needed)
    {
        Dictionary<int, double> byFirm = [];
        foreach (var (index, bid) in _market.Bids.Index().Where(bid => bid.Item.Sells))
        {
            int firm = period.FirmOf(index);
            byFirm[firm] = byFirm.GetValueOrDefault(firm) + weightOf(bid) * period.OnOffer(index).Quantity;
        }

        double total = byFirm.Values.Sum();
        int[] largest = [.. byFirm.Keys.OrderByDescending(firm => byFirm[firm]).Take(suppliers)];
        bool IsPivotal(int firm)
        {
            double ofLargestOthers = largest.Where(other => other != firm).Take(suppliers - 1).Sum(other => byFirm[other]);
            return total - byFirm[firm] - ofLargestOthers < needed - ScreenedPeriod.Rounding;
        }

        return period.Units.Where(unit => weightOf(_market.Bids[unit]) > 0 && IsPivotal(period.FirmOf(unit)));
    }
}
