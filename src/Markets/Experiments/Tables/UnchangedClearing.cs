namespace Windfall.Markets.Experiments.Tables;

/// <summary>Knows some changes of bids that leave a clearing as it is, so that a game need not solve for them.</summary>
internal static class UnchangedClearing
{
    /// <summary>Beyond any rounding of a price.</summary>
    private const double Margin = 1e-5;

    /// <summary>For the designs that are one linear program: whether bids changed only in what is withheld, or in prices that are too high either way.</summary>
    /// <param name="changed">The only bids in which the two markets may differ.</param>
    public static bool Holds(MarketDesign design, MarketHour cleared, Clearing clearing, MarketHour market, int[] changed) =>
        design.Effort == ClearingEffort.OneProgram && !clearing.IsPricedApart && Array.TrueForAll(changed, index =>
        {
            Bid before = cleared.Bids[index], after = market.Bids[index];
            return after == before with { Withheld = after.Withheld }
                || (after == before with { Withheld = after.Withheld, Price = after.Price, Steps = after.Steps } && IsPricedOut(before, cleared, clearing) && IsPricedOut(after, cleared, clearing));
        });

    /// <summary>Its first MW would lose money even with the down reserve that it makes room for, and it is not the cheapest offer, which prices fall back on.</summary>
    private static bool IsPricedOut(Bid bid, MarketHour cleared, Clearing clearing) => bid is { Sells: true, MustRun: 0 }
        && bid.PriceOf(0) > Margin + clearing.EnergyPrices[bid.Bus] + (bid.ReserveDown > 0 ? Math.Max(clearing.ReserveDownPrice - bid.ReserveDownPrice, 0) : 0)
        && bid.PriceOf(0) > PriceTraders.Floor(cleared.Bids);
}
