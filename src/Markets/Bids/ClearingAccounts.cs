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
    public double SurplusAsPaid(int index) => Market.Settings.Payment == PaymentRule.Uniform ? Surplus(index) :
        SurplusAt(index, PaidAsBid(index, Market.Bids[index].Sign * Clearing.Energy[index] < 0 ? MeanOfferPrice : 0));

    /// <summary>The mean price of the accepted offers, which buyers pay under pay-as-bid.</summary>
    public double MeanOfferPrice =>
        Sum(static (bid, cleared, i) => bid.Sells ? Math.Max(cleared.Energy[i], 0) : 0) is > 1e-9 and var sold ? EnergyCost / sold : 0;

    /// <summary>What a bid receives for its energy under pay-as-bid. A store that charges is a buyer.</summary>
    public double PaidAsBid(int index, double meanOfferPrice) =>
        Market.Bids[index].Sign * Clearing.Energy[index] is < 0 and var bought ? bought * meanOfferPrice : Market.Bids[index].AreaUpTo(Clearing.Energy[index]);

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
