using Windfall.Markets.Bids;
using Windfall.Markets.Studies;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

/// <summary>Small seeded days. Prices are few, so that offers tie.</summary>
internal sealed class RandomDays(int seed)
{
    private readonly Random _random = new(seed);

    /// <summary>Committed units first, then a ramping one, a peaker, a farm, perhaps a store and blocks, and the load.</summary>
    public Horizon Next(int periods, int committed, bool withStore, int blocks = 0)
    {
        int minutes = Pick(60, 60, 30);
        double perPeriod = 60.0 / minutes;
        List<(Bid Bid, CarriedState Before)> all = [.. Enumerable.Range(0, committed).Select(unit => Committed($"unit{unit}", perPeriod))];
        all.Add((Reserving(Unit("ramping", 60, Pick(20, 30)).Ramping(Pick(10, 25) * perPeriod)), new(Output: Pick<double?>(null, 10))));
        all.Add((Unit("peak", 300, 120).Up(50, 20, 150).Down(50, 20, 5), default));
        all.Add((Farm("wind", 0, 10, up: 5, price: Pick(-40, 0)), default));
        all.AddRange(withStore ? [(Reserving(Store("store", 20, 40, Pick(0.7, 0.9, 1), final: Pick(0, 20), inflow: Pick(0, 3)) with { Price = Pick(0, 2) }), new(Level: Pick(20, 40)))] : []);
        int first = all.Count;
        all.AddRange(Enumerable.Range(0, blocks).Select(block => (
            Block($"block{block}", 0, Pick(15, 35, 60), Pick(1, 0.4), buys: Pick(false, false, true), block > 0 ? Pick<int?>(null, first) : null, Pick(null, "group")), default(CarriedState))));
        Bid Varied(Bid bid) => bid.Kind switch
        {
            ParticipantKind.Wind => Farm(bid.Id, Pick(15, 40, 150), bid.RangeDown, bid.RangeUp, bid.Price),
            ParticipantKind.Block => bid with { Quantity = Pick(0, 20, 50) },
            _ => bid,
        };
        var day = Of([.. Enumerable.Range(0, periods).Select(_ => Market([.. all.Select(each => Varied(each.Bid)), Load("load", _random.Next(90, 260))]).Requiring(15, 10))]);
        return day.InMinutes(minutes) with { Before = [.. all.Select(each => each.Before), default] };
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private Bid Reserving(Bid bid) => bid.Up(Pick(0, 10, 30), Pick(0, 1, 3), 70).Down(Pick(0, 10, 30), Pick(0, 1, 3), 10);

    private (Bid, CarriedState) Committed(string id, double perPeriod)
    {
        double least = Pick(0, 20, 45), free = double.PositiveInfinity;
        var terms = new UnitTerms
        {
            IsCommitted = true,
            MinOutput = least,
            NoLoadCost = Pick(-50, 100, 900),
            StartCosts = [.. Enumerable.Range(1, Pick(0, 1, 3, 3)).Select(after => new StartCost(after / perPeriod, Pick(0, 200, 600, 1500)))],
            MinUp = Pick(0, 0, 1.5, 3, 4) / perPeriod,
            MinDown = Pick(0, 0, 2, 3) / perPeriod,
            RampUp = Pick(free, 15, 30) * perPeriod,
            RampDown = Pick(free, 15, 30) * perPeriod,
            StartOutput = least + Pick(free, 0, 20),
            StopOutput = least + Pick(free, 0, 20),
        };
        var before = Pick<CarriedState>(default, new(0, -1 / perPeriod), new(0, -free), new(least + 10, 1 / perPeriod, ReserveUp: 15), new(least + 25, free), new(null, 2 / perPeriod));
        return (Reserving(Stepped(id, new(40, Pick(10, 20)), new(30, Pick(20, 30)), new(30, Pick(30, 50))).With(terms)), before);
    }
}
