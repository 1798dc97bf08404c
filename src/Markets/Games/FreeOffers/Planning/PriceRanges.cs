namespace Windfall.Markets.Games.FreeOffers.Planning;

internal readonly record struct ValueRange(double Low, double High)
{
    public double Width => High - Low;

    public ValueRange Including(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    public ValueRange Within(ValueRange other) => new(Math.Clamp(Low, other.Low, other.High), Math.Clamp(High, other.Low, other.High));
}

/// <summary>Where prices may lie. The narrower they are, the fewer offers can be marginal, and the fewer choices a model has.</summary>
/// <param name="OfLines">Of shadow prices, which have the sign of the flow. Both ends are 0 for a line that has none.</param>
internal sealed record PriceRanges(ValueRange[] OfBuses, ValueRange[] OfLines)
{
    /// <summary>A proof covers prices and shadow prices up to this many times the dearest bid.</summary>
    private const double Reach = 10;

    /// <summary>On/off patterns of the firm's units that show what a network can do.</summary>
    private const int Patterns = 40;

    private const double Full = 1e-6;

    public static PriceRanges Widest(FirmsMarket market)
    {
        var prices = market.Market.Bids.SelectMany(bid => (double[])[bid.PriceOf(0), bid.PriceOf(bid.StepCount - 1)]);
        double most = Reach * prices.Append(market.Floor).Append(1).Max(Math.Abs);
        var ofBus = new ValueRange(-most, Math.Min(most, market.DemandTop));
        var ofLines = market.Grid.Branches.Select(line => double.IsFinite(line.Capacity) ? new ValueRange(-most, most) : default);
        return new([.. market.Rivals.Select(_ => ofBus)], [.. ofLines]);
    }

    /// <summary>The prices, and the full lines, that some patterns of offers bring about. Null if none can be cleared.</summary>
    public static PriceRanges? Sampled(FirmsMarket market, RandomStream random)
    {
        var widest = Widest(market);
        var ofLines = new ValueRange[widest.OfLines.Length];
        ValueRange[]? ofBuses = null;
        foreach (var clearing in ClearPatterns(market, random))
        {
            ofBuses ??= Array.ConvertAll(clearing.EnergyPrices, price => new ValueRange(price, price));
            ofBuses = [.. ofBuses.Zip(clearing.EnergyPrices, (range, price) => range.Including(price))];
            foreach (var (line, flow) in clearing.Flows.Index())
            {
                double capacity = market.Grid.Branches[line].Capacity;
                ofLines[line] = flow >= capacity - Full ? ofLines[line].Including(widest.OfLines[line].High) : ofLines[line];
                ofLines[line] = flow <= Full - capacity ? ofLines[line].Including(widest.OfLines[line].Low) : ofLines[line];
            }
        }

        return ofBuses is null ? null : new([.. ofBuses.Zip(widest.OfBuses, (range, limits) => range.Within(limits))], ofLines);
    }

    private static List<Clearing> ClearPatterns(FirmsMarket market, RandomStream random)
    {
        using var auction = HorizonClearer.Of(Auction.Design);
        var common = market.Market.Bids.Select(bid => Cut(bid, bid.Sells ? market.Cap : market.DemandTop)).ToArray();
        List<Clearing> cleared = [];
        for (int pattern = 0; pattern < Patterns; pattern++)
        {
            Bid[] bids = [.. common];
            foreach (var member in market.Members.Where(member => member.IsFree))
            {
                bids[member.Participant] = OfferIn(pattern, member, market, random.At(pattern).Uniform(member.Participant));
            }

            try
            {
                cleared.Add(auction.Clear(market.Market with { Bids = bids }));
            }
            catch (ClearingException)
            {
                // Withholding can leave a line no way to hold, and such a pattern shows no price.
            }
        }

        return cleared;
    }

    /// <summary>The first pattern is truthful, and the last withholds all. In every fourth, the units that are on run flat out.</summary>
    private static Bid OfferIn(int pattern, Member member, FirmsMarket market, double draw)
    {
        var offer = member.Offer;
        double quantity = draw < (double)pattern / (Patterns - 1) ? offer.LeastEnergy : offer.Quantity;
        double top = pattern % 4 == 1 ? (market.Contracts.Length > 0 ? market.Floor : 0) : market.Cap;
        return Cut(offer with { Quantity = quantity }, top);
    }

    private static Bid Cut(Bid bid, double top) => bid.Slope > 0
        ? bid with { Cap = top < bid.Price ? top : null }
        : bid with { Price = Math.Min(bid.Price, top), Steps = bid.Steps?.Cheapest(bid.Quantity, price => Math.Min(price, top)) };
}
