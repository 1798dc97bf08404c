namespace Windfall.Markets.Bids;

/// <summary>What a clearing costs and is worth at the declared prices, whichever design made it.</summary>
internal readonly record struct ClearingAccounts(MarketHour Market, Clearing Clearing)
{
    public double EnergyCost => Sum(static (bid, cleared, i) => bid.Sells ? bid.AreaUpTo(cleared.Energy[i]) : 0);

    public double ReserveCost => Sum(static (bid, cleared, i) => ReserveCostOf(bid, cleared, i));

    public double EnergyWelfare => Sum(static (bid, cleared, i) => -bid.Sign * bid.AreaUpTo(cleared.Energy[i]));

    public double Welfare => EnergyWelfare - ReserveCost;

    /// <summary>Inelastic demand that was bid for and not accepted.</summary>
    public double Unserved => Sum(static (bid, cleared, i) => bid.Inelastic ? Math.Max(bid.Quantity - cleared.Energy[i], 0) : 0);

    /// <summary>What a producer's offer costs exceed its day-ahead revenue by.</summary>
    public double MakeWhole(int index)
    {
        var bid = Market.Bids[index];
        if (!bid.Sells)
        {
            return 0;
        }

        double revenue = Clearing.EnergyPrices[bid.Bus] * Clearing.Energy[index]
            + Clearing.ReserveUpPrice * Clearing.ReserveUp[index] + Clearing.ReserveDownPrice * Clearing.ReserveDown[index];
        return Math.Max(bid.AreaUpTo(Clearing.Energy[index]) + ReserveCostOf(bid, Clearing, index) - revenue, 0);
    }

    private static double ReserveCostOf(Bid bid, Clearing cleared, int index) =>
        bid.ReserveUpPrice * cleared.ReserveUp[index] + bid.ReserveDownPrice * cleared.ReserveDown[index];

    private double Sum(Func<Bid, Clearing, int, double> term)
    {
        var bids = Market.Bids.Span();
        double sum = 0;
        for (int index = 0; index < bids.Length; index++)
        {
            sum += term(bids[index], Clearing, index);
        }

        return sum;
    }
}
