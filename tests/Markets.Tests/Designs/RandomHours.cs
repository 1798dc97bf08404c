using Windfall.Markets.Bids;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

/// <summary>
/// A seeded run of markets with the same participants, as a clearer meets them. Coarse markets draw from a few round
/// figures, so that ties, zeros and degenerate prices are the rule; fine ones have unique optima.
/// </summary>
internal sealed class RandomHours(int seed, bool coarse, bool network = false)
{
    private readonly Random _random = new(seed);

    public IEnumerable<MarketHour> Take(int count)
    {
        int buses = network ? _random.Next(2, 6) : 1;
        Bid[] bids = [.. Several(2, 6, NewUnit), .. Several(0, 4, NewFarm), .. Several(1, 4, NewLoad)];
        bids = [.. bids.Select((bid, index) => bid with { Id = $"p{index}", Bus = _random.Next(buses) })];
        var market = Market(bids);
        market = network ? market.On(buses, [.. Enumerable.Range(0, _random.Next(1, 2 * buses)).Select(_ => NewLine(buses))]) : market;
        for (int hour = 0; hour < count; hour++)
        {
            market = market with { Bids = [.. market.Bids.Select(Change)] };
            market = market.Requiring(Chance(0.2) ? 0 : Megawatts(40), Chance(0.2) ? 0 : Megawatts(30), Chance(0.2) ? Price(30) + 21 : null);
            yield return Chance(0.5) ? market.WithRobustness(Chance(0.5) ? _random.Next(2) : _random.NextDouble()) : market.WithRho(_random.Next(3) * 0.1 * _random.NextDouble());
        }
    }

    /// <summary>One hour in many scenarios, which differ only in what the farms declare. So bases recur.</summary>
    public IEnumerable<MarketHour> Scenarios(int count)
    {
        var market = Take(1).Single();
        return Enumerable.Range(0, count).Select(_ => market with { Bids = [.. market.Bids.Select(bid => bid.Kind == ParticipantKind.Wind ? Reforecast(bid) : bid)] });
    }

    private IEnumerable<Bid> Several(int least, int most, Func<Bid> create) =>
        [.. Enumerable.Range(0, _random.Next(least, most + 1)).SelectMany(_ => Enumerable.Repeat(create(), coarse && Chance(0.2) ? 2 : 1))];

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private double Megawatts(double most) => coarse ? 10 * _random.Next((int)most / 10 + 1) : most * _random.NextDouble();

    private double Price(double most) => (coarse ? most / 4 * _random.Next(5) : most * _random.NextDouble()) - (Chance(0.1) ? most / 2 : 0);

    private Bid WithReserve(Bid bid) => bid.Up(Megawatts(90), Math.Abs(Price(4)), Price(40)).Down(Megawatts(90), Math.Abs(Price(4)), Price(20));

    private Bid NewUnit()
    {
        var unit = Chance(0.3) ? Stepped("", [.. Enumerable.Range(0, 3).Select(_ => new PriceStep(Megawatts(60), Price(40))).OrderBy(step => step.Price)]) : Unit("", Megawatts(150), Price(40));
        unit = Chance(0.2) ? unit with { MustRun = Math.Min(Megawatts(40), unit.Quantity) } : unit;
        return Chance(0.8) ? WithReserve(unit) : unit;
    }

    private Bid NewFarm()
    {
        var farm = Reforecast(Farm("", 0, 0, 0, Price(Chance(0.5) ? 8 : 40)) with { MustRun = Chance(0.1) ? Megawatts(20) : 0 });
        return Chance(0.3) ? WithReserve(farm) : farm;
    }

    private Bid Reforecast(Bid farm)
    {
        double forecast = Megawatts(80);
        return farm with { Quantity = forecast, RangeDown = Math.Min(Megawatts(40), forecast), RangeUp = Megawatts(20), Capacity = 200 };
    }

    private Bid NewLoad() => Chance(0.3) ? Load("", Megawatts(200)) with { Price = coarse ? 4000 : 4000 + Price(100) }
        : Chance(0.05) ? Load("", 10 + Megawatts(200), 50 + Price(20)) with { Slope = 0.25 } : Load("", Megawatts(200), Price(80));

    private (int, int, double, double) NewLine(int buses)
    {
        int from = _random.Next(buses);
        return (from, (from + _random.Next(1, buses)) % buses, Chance(0.1) ? -0.013 : coarse ? 0.1 : 0.05 + _random.NextDouble(), Chance(0.2) ? double.PositiveInfinity : Megawatts(120));
    }

    /// <summary>Mostly quantities move; now and then a price does, or the shape of a bid.</summary>
    private Bid Change(Bid bid) => bid.Kind switch
    {
        _ when Chance(0.02) && bid.Steps is null => bid with { Price = bid.Price + Price(8) },
        ParticipantKind.Wind when Chance(0.7) => Reforecast(bid),
        ParticipantKind.Demand when Chance(0.5) => bid with { Quantity = Megawatts(200) },
        ParticipantKind.Conventional when Chance(0.02) => NewUnit() with { Id = bid.Id, Bus = bid.Bus },
        _ => bid,
    };
}
