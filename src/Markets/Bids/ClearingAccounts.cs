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
    public double MakeWhole(int index) => Market.Bids[index].Sells ? Math.Max(-SurplusAsPaid(index), 0) : 0;

    /// <summary>What a bid earns at the cleared prices, beyond what it asked.</summary>
    public double Surplus(int index) => SurplusAt(index, Market.Bids[index].Sign * Clearing.EnergyPrices[Market.Bids[index].Bus] * Clearing.Energy[index]);

    /// <summary>The same under the market's rule of payment.</summary>
    public double SurplusAsPaid(int index) => Market.Settings.Payment == PaymentRule.Uniform
        ? Surplus(index)
        : SurplusAt(index, PaidAsBid(index, Bought(Market.Bids[index], Clearing, index) > 0 ? Rebate : 0));

    /// <summary>
    /// What pay-as-bid takes off the price at a buyer's bus, so that all buyers together pay just for the accepted offers.
    /// </summary>
    public double Rebate
    {
        get
        {
            double bought = Sum(Bought);
            double billAtPrices = Sum(static (bid, cleared, i) => Bought(bid, cleared, i) * cleared.EnergyPrices[bid.Bus]);
            return bought > 1e-9 ? (billAtPrices - EnergyCost) / bought : 0;
        }
    }

    /// <summary>What a bid receives for its energy under pay-as-bid.</summary>
    public double PaidAsBid(int index, double rebate)
    {
        var bid = Market.Bids[index];
        double bought = Bought(bid, Clearing, index);
        return bought > 0 ? bought * (rebate - Clearing.EnergyPrices[bid.Bus]) : bid.AreaUpTo(Clearing.Energy[index]);
    }

    /// <summary>A store that charges is a buyer too.</summary>
    private static double Bought(Bid bid, Clearing cleared, int index) => Math.Max(-bid.Sign * cleared.Energy[index], 0);

    private double SurplusAt(int index, double forEnergy)
    {
        var bid = Market.Bids[index];
        double revenue = forEnergy + Clearing.ReserveUpPrice * Clearing.ReserveUp[index] + Clearing.ReserveDownPrice * Clearing.ReserveDown[index];
        return revenue - (bid.Sign * bid.AreaUpTo(Clearing.Energy[index]) + ReserveCostOf(bid, Clearing, index));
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
