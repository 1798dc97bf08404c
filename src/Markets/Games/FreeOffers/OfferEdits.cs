namespace Windfall.Markets.Games.FreeOffers;

/// <summary>New offers for some units in some periods.</summary>
internal sealed record OfferEdit(Interval Periods, int[] Units, Func<int, int, UnitOffer> OfferOf)
{
    public IEnumerable<(int Unit, int Period, UnitOffer Offer)> Entries =>
        from period in Enumerable.Range(Periods.First, Periods.Count)
        from unit in Units
        select (unit, period, OfferOf(unit, period));
}

/// <summary>Small changes to a move that the real market may reward although no plan foresees it.</summary>
/// <param name="proposals">Their moves lend their periods.</param>
internal sealed class OfferEdits(OfferSheet sheet, Proposals proposals)
{
    /// <summary>Shares of a unit's capacity, or of its price. They shrink from round to round.</summary>
    private static readonly double[] Nudges = [1 / 4.0, -1 / 4.0, 1 / 16.0, -1 / 16.0];

    private IEnumerable<int> Periods => Enumerable.Range(sheet.Periods.First, sheet.Periods.Count);

    /// <summary>Each brings one unit nearer the truth.</summary>
    public IEnumerable<OfferEdit> Simpler(Move move) => OfEachUnit(move, (unit, period, offer) =>
    {
        var truthful = sheet.Truthful(unit, period);
        return [truthful, offer with { Withheld = 0 }, offer with { Prices = truthful.Prices }];
    });

    /// <summary>Each changes all the units, in a run of so many periods. A store or a ramp can absorb a change in any one.</summary>
    public IEnumerable<OfferEdit> OfFirm(Move move, int length)
    {
        foreach (int first in Periods.SkipLast(length - 1))
        {
            OfferEdit All(Func<int, int, UnitOffer> offerOf) => new(new(first, length), sheet.Free.Units, offerOf);

            foreach (double price in Enumerable.Range(first, length).SelectMany(PricesAt).Distinct())
            {
                yield return All((unit, period) => JustUnder(price, unit, period));
                yield return All((unit, period) => WithinConduct(unit, period, JustUnder(price, unit, period)));
            }

            if (length > 1)
            {
                continue;
            }

            yield return All(sheet.Truthful);
            foreach (var other in proposals.Moves)
            {
                yield return All((unit, period) => sheet.Read(other, unit, period));
                yield return All((unit, period) => WithinConduct(unit, period, sheet.Read(other, unit, period)));
            }
        }
    }

    /// <param name="scale">Of the nudges.</param>
    public IEnumerable<OfferEdit> OfUnits(Move move, double scale) => OfEachUnit(move, (unit, period, offer) =>
    {
        double capacity = sheet.TruthOf(unit, period).Quantity;
        double level = Math.Max(Math.Abs(offer.Prices[^1]), 1);
        UnitOffer Shifted(double by) =>
            offer with { Prices = Array.ConvertAll(offer.Prices, price => Math.Min(price + by, sheet.Free.Top)) };
        return
        [
            offer with { Withheld = capacity },
            WithinConduct(unit, period, JustUnder(sheet.Free.Top, unit, period) with { Withheld = offer.Withheld }),
            .. PricesAt(period).Select(price => JustUnder(price, unit, period)),
            .. Nudges.Select(nudge => offer with { Withheld = Math.Round(offer.Withheld + nudge * scale * capacity, 3) }),
            .. Nudges.Select(nudge => Shifted(Math.Round(nudge * scale * level, 3))),
        ];
    });

    private double[] PricesAt(int period) => proposals.Prices[period - sheet.Periods.First];

    /// <summary>All its MW that cost less are offered just under a price.</summary>
    private UnitOffer JustUnder(double price, int unit, int period) =>
        new(0, Array.ConvertAll(sheet.Truthful(unit, period).Prices, cost => Math.Max(cost, price - MoveLine.Hair)));

    private UnitOffer WithinConduct(int unit, int period, UnitOffer offer)
    {
        if (sheet.Settings.Mitigation is not { Test: MitigationTest.ConductAndImpact } mitigation)
        {
            return offer;
        }

        var limits = sheet.Truthful(unit, period).Prices.Select(mitigation.ConductLimit);
        return offer with { Prices = [.. offer.Prices.Zip(limits, (price, limit) => Math.Min(price, limit - MoveLine.Hair))] };
    }

    private IEnumerable<OfferEdit> OfEachUnit(Move move, Func<int, int, UnitOffer, UnitOffer[]> offersOf) =>
        from period in Periods
        from unit in sheet.Free.Units
        from offer in offersOf(unit, period, sheet.Read(move, unit, period))
        select new OfferEdit(new(period, 1), [unit], (_, _) => offer);
}
