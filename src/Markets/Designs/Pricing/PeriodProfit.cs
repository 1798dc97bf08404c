namespace Windfall.Markets.Designs.Pricing;

/// <summary>What a producer or a demand could earn an hour in one period, if no other period mattered.</summary>
internal static class PeriodProfit
{
    public static double Most(Bid bid, Clearing prices)
    {
        double price = prices.EnergyPrices[bid.Bus], least = Math.Max(bid.LeastEnergy, bid.Unit is { IsCommitted: true } ? bid.Unit.MinOutput : 0);
        double up = Math.Max(prices.ReserveUpPrice - bid.ReserveUpPrice, 0), down = Math.Max(prices.ReserveDownPrice - bid.ReserveDownPrice, 0);
        double At(double wanted)
        {
            double energy = Math.Min(Math.Max(wanted, least), bid.Quantity);
            return bid.Sign * (price * energy - bid.AreaUpTo(energy)) + up * Math.Min(bid.ReserveUp, bid.Quantity - energy) + down * Math.Clamp(energy - least, 0, bid.ReserveDown);
        }

        // Profit is concave in energy, so it peaks at a kink, or where a slope meets the price.
        double most = Math.Max(Math.Max(At(least), At(bid.Quantity)), Math.Max(At(bid.Quantity - bid.ReserveUp), At(least + bid.ReserveDown))), end = 0;
        most = bid.Slope > 0 ? Math.Max(most, At((bid.Price - price) / bid.Slope)) : most;
        foreach (var step in bid.Steps ?? [])
        {
            most = Math.Max(most, At(end += step.Quantity));
        }

        return bid.Unit is { IsCommitted: true } unit ? Math.Max(most - unit.NoLoadCost, 0) : most;
    }
}
