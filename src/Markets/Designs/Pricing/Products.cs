namespace Windfall.Markets.Designs.Pricing;

/// <summary>What is traded in a horizon, numbered: in each period the energy at each bus, then up reserve, then down reserve.</summary>
internal readonly record struct Products(int Buses)
{
    public static Products Of(Horizon horizon) => new(horizon.Periods[0].Grid.Buses.Count);

    public int Energy(int period, int bus) => period * (Buses + 2) + bus;

    public int Up(int period) => Energy(period, Buses);

    public int Down(int period) => Energy(period, Buses + 1);

    /// <returns>By product.</returns>
    public static double[] PricesOf(IEnumerable<Clearing> clearings) =>
        [.. clearings.SelectMany(clearing => clearing.EnergyPrices.Append(clearing.ReserveUpPrice).Append(clearing.ReserveDownPrice))];

    /// <summary>The market without the offers of any reserve that it does not buy.</summary>
    public static MarketHour Only(MarketHour market, bool up, bool down) => up && down ? market : market with
    {
        Bids = [.. market.Bids.Select(bid => (!up && bid.ReserveUp > 0) || (!down && bid.ReserveDown > 0) ? bid with { ReserveUp = up ? bid.ReserveUp : 0, ReserveDown = down ? bid.ReserveDown : 0 } : bid)],
    };

    /// <summary>A period's clearing at other prices.</summary>
    public Clearing Reprice(Clearing clearing, int period, double[] prices) =>
        clearing with { EnergyPrices = prices[Energy(period, 0)..Up(period)], ReserveUpPrice = prices[Up(period)], ReserveDownPrice = prices[Down(period)] };
}
