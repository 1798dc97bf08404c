namespace Windfall.Markets.Stages.Mitigation;

/// <summary>A design under mitigation: it screens the units' offers, cuts those that fail, and clears once more.</summary>
/// <param name="create">The design, within any price cap.</param>
internal sealed class MitigatedClearer(PreparedCase prepared, MitigationSettings settings, Func<HorizonClearer> create) : HorizonClearer
{
    // Each kind of clearing keeps a model of its own, which then changes little from one call to the next.
    private readonly HorizonClearer _asMade = create();
    private readonly HorizonClearer _atReferences = create();
    private readonly HorizonClearer _asCut = create();

    public override Clearing[] Clear(Horizon horizon)
    {
        var periods = Array.ConvertAll(horizon.Periods, market => new ScreenedPeriod(prepared, settings, market));
        var asMade = new Lazy<Clearing[]>(() => _asMade.Clear(horizon), LazyThreadSafetyMode.None);
        var cut = WithOffersCut(horizon, periods, Failing(horizon, periods, asMade), Allowed);
        if (cut is null)
        {
            return asMade.Value;
        }

        return [.. _asCut.Clear(cut).Select((clearing, period) => Reported(clearing, horizon.Periods[period], cut.Periods[period]))];
    }

    public override void Dispose()
    {
        _asMade.Dispose();
        _atReferences.Dispose();
        _asCut.Dispose();
        base.Dispose();
    }

    private static Clearing Reported(Clearing clearing, MarketHour made, MarketHour cut) => clearing with
    {
        ChangedBids = clearing.ChangedBids ?? cut.Bids,
        Mitigated = [.. Enumerable.Range(0, cut.Bids.Count).Where(index => !ReferenceEquals(cut.Bids[index], made.Bids[index]))],
    };

    /// <param name="failing">By period. A unit that fails in any has its starts cut in all.</param>
    /// <param name="limitOf">From a reference.</param>
    /// <returns>Null if no offer changes.</returns>
    private static Horizon? WithOffersCut(Horizon horizon, ScreenedPeriod[] periods, int[][] failing, Func<double, double> limitOf)
    {
        int[] everFailing = [.. failing.SelectMany(units => units).Distinct()];
        bool hasChanged = false;
        var markets = new MarketHour[periods.Length];
        foreach (var (place, period) in periods.Index())
        {
            var made = period.Market.Bids;
            Bid[] bids = [.. made];
            Array.ForEach(failing[place], unit => bids[unit] = period.Cut(unit, limitOf));
            Array.ForEach(everFailing, unit => bids[unit] = period.WithStartsCut(unit, bids[unit], limitOf));
            hasChanged |= Array.Exists(everFailing, unit => !ReferenceEquals(bids[unit], made[unit]));
            markets[place] = period.Market with { Bids = bids };
        }

        return hasChanged ? horizon with { Periods = markets } : null;
    }

    private double Allowed(double reference) => reference + settings.Adder * Math.Abs(reference);

    /// <returns>By period: the units that fail.</returns>
    private int[][] Failing(Horizon horizon, ScreenedPeriod[] periods, Lazy<Clearing[]> asMade) => settings.Test switch
    {
        MitigationTest.Always => Array.ConvertAll(periods, period => period.Units.ToArray()),
        MitigationTest.Pivotal => [.. periods.Select((period, place) => Pivotal(period, () => asMade.Value[place]))],
        _ => ByConductAndImpact(horizon, periods, asMade),
    };

    private int[] Pivotal(ScreenedPeriod period, Func<Clearing> asMade)
    {
        var test = new PivotalTest(period, settings.Suppliers);
        return [.. period.Market.Grid.Branches.Count == 0 ? test.OfSystem() : test.OfSystem().Union(test.OfLines(asMade()))];
    }

    private int[][] ByConductAndImpact(Horizon horizon, ScreenedPeriod[] periods, Lazy<Clearing[]> asMade)
    {
        int[] FailingConduct(ScreenedPeriod period) => [.. period.Units.Where(unit => period.Exceeds(unit, settings.ConductLimit))];

        int[][] suspects = Array.ConvertAll(periods, FailingConduct);
        if (WithOffersCut(horizon, periods, suspects, reference => reference) is not { } atReferences)
        {
            return suspects;
        }

        var without = _atReferences.Clear(atReferences);
        bool HasImpact(int period, int unit)
        {
            int bus = horizon.Periods[period].Bids[unit].Bus;
            double limit = settings.ImpactLimit(without[period].EnergyPrices[bus]);
            return asMade.Value[period].EnergyPrices[bus] > limit + ScreenedPeriod.Rounding;
        }

        return [.. suspects.Select((units, period) => Array.FindAll(units, unit => HasImpact(period, unit)))];
    }
}
