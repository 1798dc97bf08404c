namespace Windfall.Markets.Games.Explaining;

/// <summary>Sets a player's offers beside the demand that is left to it.</summary>
internal static class BestPeriods
{
    private const int MostPrices = 60;

    /// <summary>Those whose breakdown it needs: the player's members, and the stores, which keep their schedules.</summary>
    public static int[] Needed(PreparedCase prepared, int holder)
    {
        var stores = Enumerable.Range(0, prepared.Participants.Count).Where(place => prepared.Participants[place] is Storage);
        return [.. prepared.MembersOf(holder).Union(stores)];
    }

    /// <returns>Null if the player has no units or farms.</returns>
    public static BestPeriod? Describe(Game whole, ChosenMove best, RowChange change, int period, Declaration declare)
    {
        var prepared = whole.Case;
        int[] sellers =
            Array.FindAll(prepared.MembersOf(best.Player.Holder), member => prepared.Participants[member] is ConventionalUnit or WindFarm);
        if (sellers.Length == 0)
        {
            return null;
        }

        double hours = prepared.PeriodLength.Hours;
        double Scheduled(int store, Bid bid) => change.Of(store, period, MemberFigure.Sold).After / hours;
        var before = PlainAuction.Of(whole.Written, declare, period, Scheduled);
        var after = PlainAuction.Of(new(whole.Written.Study, whole.TrialOf([best])), declare, period, Scheduled);
        var sold = Array.ConvertAll(sellers, seller => change.Of(seller, period, MemberFigure.Sold));
        var prices = Array.ConvertAll(sellers, seller => change.Of(seller, period, MemberFigure.Price));
        double MeanPrice(Func<BeforeAndAfter, double> side) => sold.Sum(side) > Delivery.Noise
            ? sold.Zip(prices, (energy, price) => side(energy) * side(price)).Sum() / sold.Sum(side)
            : prices.Average(side);

        return new(
            period,
            OffersOf(before, sellers),
            OffersOf(after, sellers),
            LeftTo(sellers, Array.ConvertAll(sellers, seller => prepared.TrueBid(seller, period)), after),
            new(Tidy(sold.Sum(energy => energy.Before) / hours), Tidy(sold.Sum(energy => energy.After) / hours)),
            new(Tidy(MeanPrice(price => price.Before)), Tidy(MeanPrice(price => price.After))));
    }

    private static double Tidy(double value) => Math.Round(value, 6) + 0.0;

    private static MeritStep[] OffersOf(MarketHour market, int[] sellers) =>
    [
        .. from seller in sellers
           from step in market.Bids[seller].Curve()
           where step.Quantity > 0
           orderby step.Price
           select new MeritStep(market.Bids[seller].Id, Tidy(step.Quantity),
               Tidy(Math.Min(step.Price, market.Settings.PriceCap ?? step.Price))),
    ];

    /// <summary>What they sell as they all ask just under each of the others' prices.</summary>
    private static List<MeritStep> LeftTo(int[] sellers, Bid[] truths, MarketHour market)
    {
        double top = market.Settings.PriceCap ?? double.PositiveInfinity;
        var others = market.Bids.Where((_, place) => !sellers.Contains(place)).SelectMany(bid => SupplyCurve.Of(bid, top).Steps);
        Weighted<double>[] levels =
            [.. others.Select(step => step.Price).Distinct().Order().Select(price => new Weighted<double>(price, 1))];
        using var auction = new CappedClearer(Auction.Design);
        List<MeritStep> steps = [];
        double soldAbove = 0;
        double[] prices = levels.Length == 0 ? [] : [.. levels.Spread(MostPrices), levels[^1].Item];
        foreach (double price in prices.Distinct().OrderDescending())
        {
            Bid[] bids = [.. market.Bids];
            foreach (var (seller, truth) in sellers.Zip(truths))
            {
                bids[seller] = bids[seller] with { Quantity = truth.Quantity, Price = price - MoveLine.Hair, Steps = null };
            }

            double sold = SoldIn(auction, market with { Bids = bids }, sellers) ?? soldAbove;
            if (sold > soldAbove + Delivery.Noise)
            {
                steps.Add(new("", Tidy(sold - soldAbove), Tidy(price)));
                soldAbove = sold;
            }
        }

        return steps;
    }

    /// <returns>Null if the period cannot be cleared by itself.</returns>
    private static double? SoldIn(HorizonClearer auction, MarketHour market, int[] sellers)
    {
        try
        {
            var clearing = auction.Clear(market);
            return sellers.Sum(seller => clearing.Energy[seller]);
        }
        catch (ClearingException)
        {
            return null;
        }
    }
}
