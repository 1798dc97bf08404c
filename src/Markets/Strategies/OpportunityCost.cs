namespace Windfall.Markets.Strategies;

/// <summary>The offer of a producer that foresees a redispatch market, after Hirth and Schlecht (2018).</summary>
internal static class OpportunityCost
{
    /// <summary>
    /// Where it can buy any MW back for less than the zone's price, none is worth more than that. Where it can sell them for more, none
    /// is worth less.
    /// </summary>
    /// <returns>Null if the truth is its best offer.</returns>
    public static Bid? Of(MarketView view, RedispatchSettings settings)
    {
        if (settings.Rule != RedispatchRule.Market || view.RedispatchPrice is not { } atBus)
        {
            return null;
        }

        double toBuyBack = atBus + settings.Penalty;
        double toSellLater = atBus - settings.Penalty;
        if (toBuyBack < view.TruthfulPrice - LinearProgram.LeastPrice)
        {
            return Repriced(view.TrueBid, cost => Math.Min(cost, toBuyBack));
        }

        return toSellLater > view.TruthfulPrice + LinearProgram.LeastPrice
            ? Repriced(view.TrueBid, cost => Math.Max(cost, toSellLater))
            : null;
    }

    /// <summary>Rounded, so that offers at buses with one price tie whatever a solver's last digits were.</summary>
    private static Bid Repriced(Bid truth, Func<double, double> priceOf)
    {
        double Rounded(double cost) => priceOf(cost) is var price && price == cost ? cost : Math.Round(price, 7);

        return truth with { Price = Rounded(truth.Price), Steps = truth.Steps?.Cheapest(truth.Quantity, Rounded) };
    }
}
