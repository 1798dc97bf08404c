namespace Windfall.Markets.Designs.Deterministic;

/// <summary>
/// An energy auction, then reserve from the room that it leaves: (3.1)-(3.2) of Morales et al., Integrating Renewables
/// in Electricity Markets. With energy fixed, each product is a merit order of its own.
/// </summary>
internal sealed class Sequential(LpEngine engine = LpEngine.Glop) : HorizonClearer
{
    private readonly HorizonClearer _auction = Auction.Clearer(engine);

    public static MarketDesign Design { get; } =
        MarketDesign.InSteps("sequential", () => new Sequential(), MarketDesign.RequirementKeys) with
        {
            Reserve = ReserveDemand.Requirement,
            PricedOutOffersAreIdle = true,
            Effort = ClearingEffort.OneProgram,
        };

    protected override IDisposable? Inner => _auction;

    public override Clearing[] Clear(Horizon horizon)
    {
        var room = new LinkedRoom(horizon, _auction.Clear(horizon));
        return [.. room.Clearings.Select((_, period) => BuyReserve(room, period))];
    }

    private static Clearing BuyReserve(LinkedRoom room, int period)
    {
        var (market, energy) = (room.Horizon.Periods[period], room.Clearings[period]);
        var up = Buy(market, ReserveProduct.ReserveUp, market.RequiredUp, index => room.Of(period, index).Up);
        var down = Buy(market, ReserveProduct.ReserveDown, market.RequiredDown, index => room.Of(period, index).Down);
        if (market.Settings.ReserveShortfallPrice is null && up.Missing + down.Missing > 0)
        {
            var causes = new[] { up, down }.Where(bought => bought.Missing > 0)
                .Select(bought => Infeasibility.OfReserve(bought.Product, bought.Missing, Infeasibility.Requirement(bought.Product, bought.Required)));
            string when = room.Horizon.Before is null ? "" : $"{LinkedInfeasibility.InPeriod(room.Horizon, period)}, ";
            throw new ClearingException($"{when}after the energy auction, {string.Join(", and ", causes)}; {Infeasibility.ShortfallAdvice}");
        }

        var clearing = energy with { ReserveUp = up.Held, ReserveDown = down.Held, ReserveUpPrice = up.Price, ReserveDownPrice = down.Price };
        return new ReserveShortfall(up.Missing, down.Missing).ReportIn(clearing, market.Settings);
    }

    /// <summary>Takes the cheapest offers first; equal ones share in proportion to their room.</summary>
    private static Purchase Buy(MarketHour market, ReserveProduct product, double required, Func<int, double> roomOf)
    {
        double shortfallPrice = market.Settings.ReserveShortfallPrice ?? double.PositiveInfinity;
        List<(double Price, int Bid, double Room)> offers = [];
        for (int index = 0; required > 0 && index < market.Bids.Count; index++)
        {
            var offer = market.Bids[index].Reserve(product);
            if (offer.Limit > 0 && offer.Price <= shortfallPrice && roomOf(index) > Schedule.Noise)
            {
                offers.Add((offer.Price, index, Math.Min(offer.Limit, roomOf(index))));
            }
        }

        offers.Sort();
        var (held, missing, price) = (new double[market.Bids.Count], required, 0.0);
        for (int first = 0, end = 0; first < offers.Count && missing > Infeasibility.Visible; first = end)
        {
            double room = 0;
            for (price = offers[first].Price; end < offers.Count && offers[end].Price == price; end++)
            {
                room += offers[end].Room;
            }

            for (int tied = first; tied < end; tied++)
            {
                held[offers[tied].Bid] = missing >= room ? offers[tied].Room : missing * (offers[tied].Room / room);
            }

            missing -= room;
        }

        return missing > Infeasibility.Visible ? new(product, required, held, shortfallPrice, missing) : new(product, required, held, price, 0);
    }

    private sealed record Purchase(ReserveProduct Product, double Required, double[] Held, double Price, double Missing);
}
