namespace Windfall.Markets.Experiments.Roles;

/// <summary>The shortcut of <see cref="Shortcuts.PricedOutOffersAreIdle"/>: changes of bids that leave a clearing as it is.</summary>
internal static class UnchangedClearing
{
    /// <summary>Beyond any rounding of a price.</summary>
    private const double Margin = 1e-5;

    /// <summary>Whether bids changed only in what is withheld, or in prices that are too high either way.</summary>
    /// <param name="changed">The only bids in which the two markets may differ.</param>
    public static bool Holds(MarketHour cleared, Clearing clearing, MarketHour market, int[] changed)
    {
        if (clearing.IsPricedApart)
        {
            return false;
        }

        foreach (int index in changed)
        {
            var before = cleared.Bids[index];
            var after = market.Bids[index];
            if (after != before with { Withheld = after.Withheld } && !StaysPricedOut(before, after, cleared, clearing))
            {
                return false;
            }
        }

        return true;
    }

    private static bool StaysPricedOut(Bid before, Bid after, MarketHour cleared, Clearing clearing) =>
        after == before with { Withheld = after.Withheld, Price = after.Price, Steps = after.Steps }
        && IsPricedOut(before, cleared, clearing)
        && IsPricedOut(after, cleared, clearing);

    private static bool IsPricedOut(Bid bid, MarketHour cleared, Clearing clearing)
    {
        if (bid is not { Sells: true, MustRun: 0 })
        {
            return false;
        }

        // Its first MW must lose money even with the down reserve that it makes room for. And prices fall back on the cheapest offer.
        double offer = Math.Min(bid.PriceOf(0), cleared.Settings.PriceCap ?? double.PositiveInfinity);
        double fromReserve = bid.ReserveDown > 0 ? Math.Max(clearing.ReserveDownPrice - bid.ReserveDownPrice, 0) : 0;
        return offer > Margin + clearing.EnergyPrices[bid.Bus] + fromReserve && offer > PriceTraders.Floor(cleared.Bids);
    }
}
